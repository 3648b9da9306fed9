"""An identity provider's key set (JWKS, RFC 7517), downloaded in the background and cached."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from http.client import HTTPException
from math import inf
from threading import Thread
from time import monotonic
from typing import Any
from urllib.request import HTTPHandler, HTTPSHandler, OpenerDirector, ProxyHandler, Request

import jwt
import orjson
from cryptography.exceptions import UnsupportedAlgorithm

from app.domain.errors import Unavailable
from app.domain.findings import Code
from app.domain.text import Text
from app.settings import StartError
from app.web.keys import Key
from app.web.log import log_warning

IDENTITY_PROVIDER_UNAVAILABLE = Code(
    "identity_provider_unavailable",
    "error",
    Text("The token's key is not known yet, and the identity provider's keys cannot be fetched. Try again shortly."),
)
REFETCH_SECONDS = 30
MAX_AGE_SECONDS = 300
TIMEOUT_SECONDS = 5
MAX_BYTES = 1_000_000
MAX_KEYS = 100
_RSA_BITS = range(2048, 8192 + 1)
# No HMAC: a secret in a public key set would let anyone sign.
_ALGORITHMS = ("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "ES256K", "EdDSA")


class ProviderKeys:
    """A request with a known key never waits for the provider. A failed download leaves the known keys in use."""

    def __init__(self, url: str, algorithm: str | None, clock: Callable[[], float] = monotonic) -> None:
        if algorithm and algorithm not in _ALGORITHMS:
            raise StartError(f"MRV_JWT_ALGORITHM: with MRV_JWT_JWKS_URL, use one of {', '.join(_ALGORITHMS)}.")
        self._url = url
        self._algorithm = algorithm
        self.clock = clock
        self.download: Future[None] | None = None
        """The latest download, which may have ended."""
        self._keys: list[Key] = []
        self._is_reachable = False
        self._started_at = self._loaded_at = self._refetched_at = -inf

    def refresh(self) -> None:
        """Starts a download. Its thread is a daemon, so that a stalled provider cannot delay a shutdown."""
        download: Future[None] = Future()
        download.set_running_or_notify_cancel()  # A request that stops waiting must not cancel it for the others.
        self.download, self._started_at = download, self.clock()
        Thread(target=self._load, args=(download,), daemon=True).start()

    async def keys_for(self, key_id: str | None) -> list[Key]:
        """Empty if the provider has no such key. Raises Unavailable if that cannot be known."""
        now = self.clock()
        is_recent = now - self._started_at < REFETCH_SECONDS
        if known := self._matching(key_id):
            if now - self._loaded_at >= MAX_AGE_SECONDS and not is_recent:
                self.refresh()
            return known
        if now - self._refetched_at >= REFETCH_SECONDS and not (is_recent and self._is_loading):
            self._refetched_at = now
            self.refresh()
        if self.download and self._is_loading:
            with suppress(TimeoutError):
                await asyncio.wait_for(asyncio.wrap_future(self.download), TIMEOUT_SECONDS)
        is_settled = not self._is_loading and self._is_reachable
        if (found := self._matching(key_id)) or is_settled:
            return found
        raise Unavailable([IDENTITY_PROVIDER_UNAVAILABLE()])

    @property
    def _is_loading(self) -> bool:
        return self.download is not None and not self.download.done()

    def _matching(self, key_id: str | None) -> list[Key]:
        """A token may leave out `kid` only where the set has a single key."""
        keys = self._keys
        return keys if key_id is None and len(keys) == 1 else [key for key in keys if key_id and key.id == key_id]

    def _load(self, download: Future[None]) -> None:
        keys: list[Key] = []
        try:
            keys = signing_keys(_fetch(self._url), self._algorithm)
        except (OSError, HTTPException, ValueError) as error:
            log_warning(f"MRV_JWT_JWKS_URL: the keys were not fetched, and the known ones stay in use: {error}")
        finally:
            if download is self.download:  # A stalled download must not overwrite a later one.
                if keys:
                    self._keys, self._loaded_at = keys, self.clock()
                self._is_reachable = bool(keys)
            download.set_result(None)


def _fetch(url: str) -> bytes:
    # This opener has no handler for redirects. Plain HTTP is on loopback, so it takes no proxy.
    opener = OpenerDirector()
    for handler in (ProxyHandler(), HTTPSHandler()) if url.lower().startswith("https:") else (HTTPHandler(),):
        opener.add_handler(handler)
    request = Request(url, headers={"Accept": "application/json", "User-Agent": "cement-mrv"})
    content, deadline = bytearray(), monotonic() + REFETCH_SECONDS
    with opener.open(request, timeout=TIMEOUT_SECONDS) as response:
        if response.status != 200:
            raise ValueError(f"the answer has the status {response.status}; only 200 is taken, and no redirect")
        while piece := response.read1(65_536):
            content += piece
            if len(content) > MAX_BYTES:
                raise ValueError(f"the answer is over {MAX_BYTES} bytes")
            if monotonic() > deadline:
                raise TimeoutError(f"the answer took over {REFETCH_SECONDS} seconds")
    return bytes(content)


def signing_keys(content: bytes, algorithm: str | None) -> list[Key]:
    """The set's keys that can verify a token. Raises ValueError if there is none."""
    document = None
    with suppress(orjson.JSONDecodeError):
        document = orjson.loads(content)
    entries = document.get("keys") if isinstance(document, dict) else None
    if not isinstance(entries, list) or len(entries) > MAX_KEYS:
        raise ValueError(f'the answer is not a JSON object with a list of at most {MAX_KEYS} "keys"')
    if not (keys := [key for entry in entries if (key := _signing_key(entry, algorithm))]):
        raise ValueError("the set has no usable public signing key")
    return keys


def _signing_key(entry: Any, algorithm: str | None) -> Key | None:
    """Keycloak also lists an encryption key, and Entra's keys have no `alg`. An entry with `d` is a private key."""
    try:
        if entry.get("use", "sig") != "sig" or "verify" not in entry.get("key_ops", ["verify"]) or "d" in entry:
            return None
        parsed = jwt.PyJWK(entry, entry.get("alg") or algorithm)
    except (jwt.PyJWTError, AttributeError, KeyError, NotImplementedError, TypeError, ValueError, UnsupportedAlgorithm):
        return None
    if parsed.algorithm_name not in ((algorithm,) if algorithm else _ALGORITHMS):
        return None
    if parsed.key_type == "RSA" and parsed.key.key_size not in _RSA_BITS:
        return None
    key = Key(parsed.key, parsed.algorithm_name, parsed.key_id)
    return key if key.fits_its_algorithm else None
