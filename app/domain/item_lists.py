"""Lists whose items are read one by one, so that a malformed item does not hide what is wrong with the others."""

from collections.abc import Iterator, Sequence
from typing import Annotated, TypeVar

from app.domain.fields import Unread, at_most
from app.domain.findings import Code, Findings
from app.domain.lazy_list import LazyList
from app.domain.limits import Limits
from app.domain.reading import Reader
from app.domain.text import Text

T = TypeVar("T")

_PATHS_AT_ONCE = 100

DUPLICATE_ID = Code("duplicate_id", "error", Text("Two items of a list have one id."))
_TAKEN = Text("This id already stands at {first}. Give each its own.")


Items = Annotated[list[Unread[T]], at_most("max_list_items", Text("items in this list"))]


RawItems = Sequence[tuple[str, object]]
"""Each item's path and content."""


def raw_items(holder: object, field: str, limit: int, at: str = "") -> RawItems:
    """Empty if the field is not a list or is too long, which its model reports."""
    items = holder.get(field) if isinstance(holder, dict) else None
    if not isinstance(items, list) or len(items) > limit:
        return []

    def with_paths(places: Sequence[int]) -> list[tuple[str, object]]:
        return [(f"{at}/{field}/{place}", items[place]) for place in places]

    return LazyList(range(len(items)), with_paths, lambda place: with_paths([place])[0], _PATHS_AT_ONCE)


def read_items(reader: Reader[T], items: RawItems, limits: Limits, findings: Findings) -> Iterator[tuple[str, T]]:
    """The well-formed items, each with its path. The faults of the others go to `findings`."""
    for path, item in items:
        if (read := reader.try_read(item, limits, findings, path)) is not None:
            yield path, read


def check_ids(items: RawItems, findings: Findings) -> None:
    first: dict[str, str] = {}
    for path, item in items:
        sent = item.get("id") if isinstance(item, dict) else None
        if isinstance(sent, str) and first.setdefault(sent, path) != path:
            findings.add(DUPLICATE_ID(_TAKEN.format(first=first[sent]), f"{path}/id"))
