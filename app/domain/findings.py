"""Errors and warnings about an input. An error refuses the request; a warning does not."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import TypeVar, Unpack, cast

from app.domain import finding_json
from app.domain.errors import InvalidInput
from app.domain.finding_json import Place, Severity
from app.domain.text import Lang, Text, verbatim

T = TypeVar("T")

# The contract calls this one Finding too.
FindingJson = finding_json.Finding
CODES: dict[str, "Code"] = {}


@dataclass(frozen=True, eq=False)
class Code:
    """A kind of finding. Declaring one lists it in docs/findings.md.

    `quotes_input` marks a kind whose message or path may repeat text that the user typed.
    """

    code: str
    severity: Severity
    meaning: Text
    quotes_input: bool = False

    def __post_init__(self) -> None:
        if CODES.setdefault(self.code, self) is not self:
            raise ValueError(f"The finding code {self.code} is declared twice.")

    def __reduce__(self) -> tuple[object, ...]:
        """Unpickles to the declared object, so that `is` still compares codes from another process."""
        return _declared, (self.code,)

    def __call__(self, message: Text | None = None, path: str = "", **place: Unpack[Place]) -> "Finding":
        return Finding(self, message or self.meaning, path, place)


def _declared(code: str) -> Code:
    return CODES[code]


@dataclass(frozen=True, slots=True)
class Finding:
    """An error or a warning. `render` writes it in a language."""

    kind: Code
    message: Text
    path: str
    place: Place
    omitted: int = 0

    @classmethod
    def from_json(cls, sent: FindingJson) -> "Finding":
        """Its message stays in the language that it was written in."""
        place = cast(Place, {field: value for field, value in sent.items() if field in Place.__annotations__})
        return cls(CODES[sent["code"]], verbatim(sent["message"]), sent["path"], place, sent.get("omitted", 0))

    def render(self, lang: Lang) -> FindingJson:
        finding: FindingJson = {
            "severity": self.kind.severity,
            "code": self.kind.code,
            "message": self.message[lang],
            "path": self.path,
        }
        finding.update(self.place)  # type: ignore[typeddict-item]
        if self.omitted:
            finding["omitted"] = self.omitted
        return finding


FINDINGS_TRUNCATED = Code(
    "findings_truncated",
    "warning",
    Text("The list of findings was cut; `omitted` says how many are left out."),
)
_CUT = Text("{omitted} more findings are left out: the list holds {cap}. Mend these and send the data again.")


class Findings:
    """Collects findings up to a cap. Errors come first, and each code gets a share of the places."""

    def __init__(self, cap: int) -> None:
        self._cap = cap
        self._counts: dict[Code, int] = {}
        self._kept: dict[Code, list[Finding | Callable[[], Finding]]] = {}

    def add(self, finding: Finding) -> None:
        self.add_many(finding.kind, 1, (finding,))

    def extend(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.add(finding)

    def add_many(self, kind: Code, count: int, findings: Iterable[Finding | Callable[[], Finding]]) -> None:
        """Count `count` findings of one kind, and draw from `findings` only as many as can be shown."""
        if count:
            self._counts[kind] = self._counts.get(kind, 0) + count
            kept = self._kept.setdefault(kind, [])
            kept.extend(islice(findings, self._cap - len(kept)))

    def add_each(self, kind: Code, items: Sequence[T], finding: Callable[[T], Finding]) -> None:
        """A finding for each item. Writing one takes time, so `finding` is called only for those that are shown."""
        self.add_many(kind, len(items), (partial(finding, item) for item in items))

    @property
    def has_errors(self) -> bool:
        return any(kind.severity == "error" for kind in self._counts)

    def refuse_on_error(self) -> None:
        if self.has_errors:
            raise InvalidInput(self._shown(("error",)))

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._shown(("error", "warning")))

    def render(self, lang: Lang) -> list[FindingJson]:
        return [finding.render(lang) for finding in self] if self._counts else []

    def _shown(self, severities: tuple[Severity, ...]) -> list[Finding]:
        shown: list[Finding] = []
        total = 0
        for severity in severities:
            kinds = [kind for kind in self._kept if kind.severity == severity]
            total += sum(self._counts[kind] for kind in kinds)
            room = self._cap - len(shown)
            share: dict[Code, int] = {}
            for done, kind in enumerate(sorted(kinds, key=self._counts.__getitem__)):
                share[kind] = min(len(self._kept[kind]), room // (len(kinds) - done))
                room -= share[kind]
            shown.extend(chain.from_iterable(self._first(kind, share[kind]) for kind in kinds))
        if omitted := total - len(shown):
            shown.append(Finding(FINDINGS_TRUNCATED, _CUT.format(omitted=omitted, cap=self._cap), "", {}, omitted))
        return shown

    def _first(self, kind: Code, count: int) -> list[Finding]:
        findings = [each if isinstance(each, Finding) else each() for each in self._kept[kind][:count]]
        self._kept[kind][:count] = findings
        return findings


def pointer(*steps: str | int) -> str:
    """An RFC 6901 JSON pointer."""
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in steps)
