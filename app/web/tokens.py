"""Bearer tokens: who may calculate, and who may publish and see pseudonyms."""

import time
from datetime import UTC, datetime, timedelta

import jwt

from app.domain.findings import Code
from app.domain.text import Text, join
from app.settings import Scope, Settings, StartError
from app.web.grants import Claims, Grants, claim_values
from app.web.jwks import ProviderKeys
from app.web.keys import Key, configured_keys
from app.web.log import log_warning
from app.web.problems import HttpRefusal

INVALID_TOKEN = Code(
    "invalid_token",
    "error",
    Text("The bearer token is absent, expired or not valid here."),
)
SCOPE_MISSING = Code(
    "scope_missing",
    "error",
    Text("The caller lacks the scope that this request needs."),
)
_ABSENT = Text("Send the header Authorization: Bearer TOKEN.")
_EXPIRED = Text("The token has expired: get a new one.")
_TOO_EARLY = Text("The token's iat or nbf is over a minute ahead: check the clocks.")
_NO_CLAIM = Text("The token must have the claim {claim}.")
_OTHER_CLAIM = Text("The token's {claim} is not the one that this service accepts.")
_MALFORMED = Text("The token is not a well-formed JWT.")
_UNKNOWN_KEY = Text("The token's kid names none of the identity provider's signing keys.")
_NOT_SIGNED = Text("The token's signature is not valid here: check its key and its algorithm ({algorithm}).")
_ANONYMOUS = Text("The token's role is anon, which anyone can hold. Send a signed-in user's token.")
_NEEDS = Text("This needs a token with the scope {scope}.")
_ALSO_GRANTED = Text("Any of these claims would also do, and the token has none of them: {claims}.")
_CLOSED = Text(
    "This needs the scope admin, and is closed until the operator sets MRV_JWT_SECRET, MRV_JWT_PUBLIC_KEY "
    "or MRV_JWT_JWKS_URL."
)
_NO_AUDIENCE = "MRV_JWT_AUDIENCE is not set, so a token that this key signed for any other service is accepted here."
_CHALLENGE = 'Bearer realm="cement-mrv"'
_START_SKEW_SECONDS = 60
_EXPIRY_SKEW_SECONDS = 5


class TokenChecker:
    """With no key, calculations are open and `admin` is closed."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._keys = configured_keys(settings)
        self._grants = Grants(settings)
        url = settings.jwt_jwks_url
        self.provider = ProviderKeys(url, settings.jwt_algorithm) if url else None
        self.is_open = not (self._keys or self.provider)

    def start(self) -> None:
        if self._keys and not self._settings.jwt_audience:
            log_warning(_NO_AUDIENCE)
        if self.provider:
            self.provider.refresh()

    async def verify(self, authorization: str) -> Claims:
        """The claims of the token in an Authorization header."""
        scheme, _, token = authorization.partition(" ")
        if scheme.lower() != "bearer" or not (token := token.strip()):
            # RFC 6750, section 3.1: a request with no token gets no error code.
            raise HttpRefusal(401, INVALID_TOKEN(_ABSENT), {"WWW-Authenticate": _CHALLENGE})
        keys = await self.provider.keys_for(_key_id(token)) if self.provider else self._keys
        if not keys:
            raise _invalid(_UNKNOWN_KEY)
        for key in keys:
            if claims := self._decode(token, key):
                if int(claims["exp"]) <= time.time() - _EXPIRY_SKEW_SECONDS:
                    raise _invalid(_EXPIRED)
                if "anon" in claim_values(claims, "role"):
                    raise _invalid(_ANONYMOUS)
                return claims
        raise _invalid(_NOT_SIGNED.format(algorithm=", ".join(sorted({key.algorithm for key in keys}))))

    def require(self, scope: Scope, claims: Claims | None) -> None:
        """`claims` are what `verify` gave. An open service has none."""
        if self.is_open:
            if scope == "admin":
                raise HttpRefusal(403, SCOPE_MISSING(_CLOSED))
        elif claims is None or not self._grants.allow(scope, claims):
            message = _NEEDS.format(scope=scope)
            if rules := ", ".join(f"{claim}={value}" for claim, value in self._grants.rules_for(scope)):
                message = join((message, _ALSO_GRANTED.format(claims=rules)))
            challenge = f'{_CHALLENGE}, error="insufficient_scope", scope="{scope}"'
            raise HttpRefusal(403, SCOPE_MISSING(message), {"WWW-Authenticate": challenge})

    def _decode(self, token: str, key: Key) -> Claims | None:
        """None if this key did not sign the token."""
        settings = self._settings
        try:
            return jwt.decode(
                token,
                key.value,
                algorithms=[key.algorithm],
                audience=settings.jwt_audience,
                issuer=settings.jwt_issuer,
                leeway=_START_SKEW_SECONDS,
                # Portals often put a number in `sub`, which nothing here reads.
                options={"require": ["exp"], "verify_aud": bool(settings.jwt_audience), "verify_sub": False},
            )
        except (jwt.InvalidSignatureError, jwt.InvalidAlgorithmError):
            return None
        except jwt.ExpiredSignatureError:
            cause = _EXPIRED
        except jwt.ImmatureSignatureError:
            cause = _TOO_EARLY
        except jwt.MissingRequiredClaimError as error:
            cause = _NO_CLAIM.format(claim=error.claim)
        except jwt.InvalidAudienceError:
            cause = _OTHER_CLAIM.format(claim="aud")
        except jwt.InvalidIssuerError:
            cause = _OTHER_CLAIM.format(claim="iss")
        except (jwt.PyJWTError, TypeError, ValueError, OverflowError, RecursionError):
            cause = _MALFORMED
        raise _invalid(cause)

    def sign(self, scope: Scope, lifetime: timedelta) -> str:
        settings = self._settings
        if not settings.jwt_secret:
            raise StartError("Signing a token needs MRV_JWT_SECRET. With a public key, its issuer signs them.")
        issued, [key] = datetime.now(UTC), self._keys
        claims = {
            "scope": scope,
            "iat": issued,
            "exp": issued + lifetime,
            "aud": settings.jwt_audience,
            "iss": settings.jwt_issuer,
        }
        return jwt.encode({name: value for name, value in claims.items() if value}, key.value, key.algorithm)


def _key_id(token: str) -> str | None:
    try:
        return jwt.get_unverified_header(token).get("kid")
    except (jwt.PyJWTError, ValueError, RecursionError):
        raise _invalid(_MALFORMED) from None


def _invalid(cause: Text) -> HttpRefusal:
    """The description is in English, since the header allows only ASCII. It holds nothing from the token."""
    challenge = f'{_CHALLENGE}, error="invalid_token", error_description="{cause["en"]}"'
    return HttpRefusal(401, INVALID_TOKEN(cause), {"WWW-Authenticate": challenge})
