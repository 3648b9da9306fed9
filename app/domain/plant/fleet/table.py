"""Plant-years laid out as columns. They are read a block at a time, so a large body is never all held as objects."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain, count, islice, repeat
from math import nan
from operator import itemgetter
from typing import Any, Generic, TypeVar

import numpy as np

from app.domain.findings import Finding
from app.domain.formula.columns import Column, Indices, Mask, Repeated
from app.domain.formula.nodes import Leaf
from app.domain.plant.lines import calcination, fuels
from app.domain.plant.request.entry import Entry
from app.domain.plant.year.programs import IS_GROSS, PARAMETERS, REPORTED, Setting, extra_materials_co2, setting_of

K = TypeVar("K", bound=Hashable)
J = TypeVar("J", bound=Hashable)
Inputs = dict[Leaf, Any]
"""Each leaf's column, or one number that holds for every row."""

# Few enough to stay in the processor's cache from being decoded until they are laid out.
_BLOCK = 100
_DIGEST_LENGTH = 64
_UNKNOWN = array("d", [nan])
_fuel_kind = itemgetter("fuel", "unit", "use")


class Categorical(Generic[K]):
    """A column of labels, held as the distinct labels and each row's place among them."""

    def __init__(self, labels: Iterable[K] = ()) -> None:
        self._places: defaultdict[K, int] = defaultdict(count().__next__)
        self._codes = array("q")
        self.extend(labels)

    def extend(self, labels: Iterable[K]) -> None:
        self._codes.frombytes(np.fromiter(map(self._places.__getitem__, labels), np.int64).tobytes())

    @cached_property
    def codes(self) -> Indices:
        """Once these are read, no more labels can be added."""
        return np.asarray(self._codes, np.intp)

    @cached_property
    def labels(self) -> list[K]:
        return list(self._places)

    def __getitem__(self, row: int | np.intp) -> K:
        return self.labels[int(self.codes[row])]

    def part(self, of: Callable[[K], J]) -> "Categorical[J]":
        """The column of a part of each label."""
        parts = Categorical(map(of, self.labels))
        parts.codes = parts.codes[self.codes]
        return parts

    def spread(self, values_for: Callable[[K], Mapping[Leaf, float]]) -> Inputs:
        """Each label's values, repeated for its rows."""
        tables = [values_for(label) for label in self.labels]
        inputs: Inputs = {}
        for leaf in tables[0] if tables else ():
            values = np.array([table[leaf] for table in tables])
            same = np.isnan(values).all() or (values == values[0]).all()
            inputs[leaf] = values[0] if same else Repeated(values, self.codes)
        return inputs


class PlantTable:
    """What the plant-years sent. `inputs` has a row for each of them, and `fuel_inputs` one for each of their fuels."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.plants = Categorical[str]()
        self.companies = Categorical[str | None]()
        self.settings = Categorical[Setting]()
        self.fuel_kinds = Categorical[tuple[str, str, fuels.Use]]()
        self._digests = bytearray()
        self.warnings: list[tuple[int, Finding]] = []
        """What was noticed while reading, with its row."""
        self._closed: list[bool] = []
        self._fuel_counts: list[int] = []
        self._fuel_rows = 0
        self._columns: dict[Leaf, array[float]] = defaultdict(lambda: array("d"))
        unread = iter(entries)
        while block := list(islice(unread, _BLOCK)):
            self._add(block)
        self.digests = np.frombuffer(self._digests, f"S{_DIGEST_LENGTH}")
        """In ASCII, which takes half the memory of strings."""
        self.closed: Mask = np.array(self._closed, bool)
        self.fuel_counts: Indices = np.array(self._fuel_counts, np.intp)
        self.fuel_inputs = self._finish((*fuels.FIELDS, fuels.gross), self._fuel_rows)
        self.inputs = self._finish(list(self._columns), len(self))

    def __len__(self) -> int:
        return len(self._closed)

    def _add(self, block: Sequence[Entry]) -> None:
        start = len(self)
        data: list[Any] = [entry.data for entry in block]
        self._digests += "".join([entry.digest for entry in block]).encode()
        self.warnings += [(row, finding) for row, entry in enumerate(block, start) for finding in entry.warnings]
        self.plants.extend([each["plant"] for each in data])
        self.companies.extend([each.get("company") for each in data])
        self.settings.extend(map(setting_of, data))
        self._closed += ["closed" in each for each in data]
        for name, column in _sparse([each["lines"] for each in data]).items():
            self._put(REPORTED[name], start, column)

        methods = [each.get("calcination", {}) for each in data]
        for name in set().union(*methods) - {"method"}:
            if name in PARAMETERS:
                self._put(PARAMETERS[name], start, _field(methods, name))
            else:
                co2 = [extra_materials_co2(each[name]) if each.get(name) else nan for each in methods]
                self._put(calcination.extra_materials, start, co2)

        lists = [each.get("fuels", ()) for each in data]
        self._fuel_counts += map(len, lists)
        listed = list(chain.from_iterable(lists))
        self.fuel_kinds.extend(map(_fuel_kind, listed))
        sent = set().union(*listed)
        for leaf in fuels.FIELDS:
            if (name := leaf.name) in sent:
                self._put(leaf, self._fuel_rows, _field(listed, name))
        if (name := fuels.gross.name) in sent:
            self._put(fuels.gross, self._fuel_rows, [IS_GROSS[fuel.get(name)] for fuel in listed])
        self._fuel_rows += len(listed)

    def _put(self, leaf: Leaf, start: int, values: Column | list[float]) -> None:
        """The rows before `start` that have no value yet are unknown."""
        column = self._columns[leaf]
        column.extend(_UNKNOWN * (start - len(column)))
        column.frombytes(np.asarray(values, float).tobytes())

    def _finish(self, leaves: Iterable[Leaf], rows: int) -> Inputs:
        """A column for each of these leaves that any row has."""
        sent = [leaf for leaf in leaves if leaf in self._columns]
        for leaf in sent:
            self._put(leaf, rows, [])
        return {leaf: np.asarray(self._columns.pop(leaf)) for leaf in sent}


def _field(rows: Sequence[dict[str, float]], name: str) -> Column:
    get: Any = dict.get
    return np.fromiter(map(get, rows, repeat(name), repeat(nan)), float, len(rows))


def _sparse(rows: Sequence[dict[str, float]]) -> dict[str, Column]:
    keys = Categorical(chain.from_iterable(rows))
    table = np.full((len(keys.labels), len(rows)), nan)
    owners = np.repeat(np.arange(len(rows)), np.fromiter(map(len, rows), np.intp, len(rows)))
    table[keys.codes, owners] = np.fromiter(chain.from_iterable(map(dict.values, rows)), float, len(owners))
    return dict(zip(keys.labels, table, strict=True))
