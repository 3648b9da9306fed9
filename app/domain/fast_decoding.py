"""A request type as msgspec decodes it, straight from JSON bytes and several times faster than pydantic.

The type is derived from the one that pydantic validates, so each rule is declared once. msgspec only ever accepts: what
it refuses is read again by pydantic, which says why.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from types import NoneType, UnionType
from typing import Annotated, Any, NotRequired, Union, get_args, get_origin, get_type_hints

from annotated_types import Ge, Gt, Le, Lt
from msgspec import Meta
from msgspec.json import Decoder
from pydantic import AfterValidator, BeforeValidator, PlainValidator, WrapValidator
from pydantic.fields import FieldInfo
from typing_extensions import TypedDict, is_typeddict

from app.domain.limits import Limits

_BOUNDS = {Ge: "ge", Gt: "gt", Le: "le", Lt: "lt"}
_VALIDATORS = (AfterValidator, BeforeValidator, PlainValidator, WrapValidator)
_typed_dict: Any = TypedDict
_union: Any = Union


@dataclass(frozen=True)
class MsgspecRule:
    """Goes beside a pydantic validator. `rule` gives msgspec constraints, or a type, that are at least as strict."""

    rule: Callable[[Limits], Any]


class FastDecoder:
    def __init__(self, shape: object, *, nulls: bool) -> None:
        """Without `nulls`, a null is refused even where the type allows one."""
        self._decoder_for = lru_cache(maxsize=8)(lambda limits: Decoder(msgspec_type(shape, limits, nulls)))
        self._last: tuple[Limits | None, Any] = None, None

    def decode(self, text: bytes, limits: Limits) -> Any:
        """Raises ValueError. Unknown keys are passed over, and of a key that stands twice the last one is kept."""
        last = self._last
        # Hashing the limits would take as long as decoding.
        if last[0] is not limits:
            self._last = last = limits, self._decoder_for(limits)
        return last[1].decode(text)


def msgspec_type(annotation: Any, limits: Limits, nulls: bool) -> Any:
    origin, parts = get_origin(annotation), get_args(annotation)
    if is_typeddict(annotation):
        fields = {
            name: msgspec_type(each, limits, nulls)
            for name, each in get_type_hints(annotation, include_extras=True).items()
        }
        return _typed_dict(annotation.__name__, fields, total=annotation.__total__)
    if origin is Annotated:
        return _constrained(msgspec_type(parts[0], limits, nulls), parts[1:], limits)
    if origin in (Union, UnionType):
        return _union[tuple(msgspec_type(part, limits, nulls) for part in parts if nulls or part is not NoneType)]
    return origin[msgspec_type(parts[0], limits, nulls)] if origin in (list, NotRequired) else annotation


def _constrained(inner: Any, metadata: tuple[object, ...], limits: Limits) -> Any:
    rules = [each.rule(limits) for each in metadata if isinstance(each, MsgspecRule)]
    if len(rules) != sum(isinstance(each, _VALIDATORS) for each in metadata):
        raise TypeError(f"Each validator of {inner} needs a MsgspecRule beside it.")
    for bound in (bound for each in metadata if isinstance(each, FieldInfo) for bound in each.metadata):
        name = _BOUNDS[type(bound)]
        rules.append(Meta(**{name: getattr(bound, name)}))
    for rule in rules:
        inner = Annotated[inner, rule] if isinstance(rule, Meta) else rule
    return inner
