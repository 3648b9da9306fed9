"""Works out one figure for a year from all its facts, which may be months, parts, totals or repeats."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

from app.domain.finding_json import Place
from app.domain.findings import Code
from app.domain.plant.checks.fleet import DUPLICATE_PLANT_YEAR
from app.domain.plant.request.entry import DUPLICATE_LINE
from app.domain.text import Text, quoted
from app.files.codes import FIGURES_DISAGREE, READING_ASSUMED, UNCLEAR_LABEL
from app.files.diagnostics import Diagnostics, Option, Reason, label_options, leave_out_option
from app.files.facts.model import Fact, Target
from app.files.facts.repeats import (
    adds_to,
    are_apart,
    group_by_table,
    is_a_run,
    is_packed_part,
    may_include,
    without_period_totals,
    without_running_subtotals,
)
from app.files.facts.sums import Amount, agree, cells_of, facts_of, grouped, in_another_unit, mark_left_out, months_of
from app.files.file_findings import FileFindings
from app.files.layouts.periods import WHOLE_YEAR
from app.files.units import drop_noise

_MOST_COMPARED = 100
_DIFFER = Text("{label} is {one} in {here} but {other} in {there}. Say which to leave out, or correct the file.")
_TWICE = Text(
    "{label} of this plant and year is already in {other}, and no label tells the two apart. Keep one, or add them."
)
_ROWS_KEPT = Text("{label} is already in {other}, and no label tells the two apart. Both are counted.")
_MAY_BE_NO_MORE = Text(
    "{label} stands beside {other}, and may be a part of it or something that was not used. Add it, or leave it out."
)
_JUMPS = Text(
    "These months of {label} are about a thousand times larger or smaller than its others. Give all in one unit."
)
_RISES = Text("{label} rises every month, as a running total does. If it is one, head it Cumulative.")


class Adder:
    """Adds up the facts of one plant-year."""

    def __init__(self, diagnostics: Diagnostics, place: Place) -> None:
        self.diagnostics, self.place = diagnostics, place

    def amounts(self, target: Target, facts: list[Fact]) -> list[Amount]:
        """The parts that make up the year's figure, each counted once."""
        if len(facts) == 1 or (facts[0].meaning.table_info.is_template and target.kind == "fuel"):
            return [Amount([fact]) for fact in facts]
        if reversals := [fact for fact in facts if "reversal" in fact.meaning.flags]:
            others = [fact for fact in facts if "reversal" not in fact.meaning.flags]
            return self._less_reversals(target, others, reversals)
        facts = without_period_totals(without_running_subtotals(facts))
        versions = [self._of_a_table(target, family) for family in group_by_table(facts)]
        kilns = [each for each in versions if all(amount.meaning.part_ids for amount in each)]
        if len(kilns) > 2 and not are_apart(kilns):
            # A summary may list the kilns that each have a sheet too.
            kilns = [each for each in kilns if len({amount.meaning.part_ids for amount in each}) == 1]
        if len(kilns) > 1 and are_apart(kilns):
            versions = [
                [amount for each in kilns for amount in each],
                *(each for each in versions if each not in kilns),
            ]
        versions.sort(
            key=lambda each: (-months_of(facts_of(each)).bit_count(), -len(facts_of(each)), facts_of(each)[0].rounding)
        )
        for other in versions[1:]:
            if months_of(facts_of(other)) == months_of(facts_of(versions[0])):
                self.check(facts_of(versions[0]), facts_of(other), "repeat")
            else:
                within = [fact for fact in facts_of(versions[0]) if not fact.months & ~months_of(facts_of(other))]
                if months_of(within) == months_of(facts_of(other)):
                    self.check(within, facts_of(other), "repeat")
                elif (
                    len(facts_of(other)) > 1
                    and months_of(facts_of(versions[0])) == WHOLE_YEAR
                    and agree(facts_of(other), facts_of(versions[0]))
                ):
                    mark_left_out(facts_of(other), "repeat")
                else:
                    self.check(facts_of(versions[0]), facts_of(other), "repeat")
        return versions[0]

    def _less_reversals(self, target: Target, facts: list[Fact], reversals: list[Fact]) -> list[Amount]:
        """Take each reversal off the row of its own table whose labels are most like its own."""
        amounts = self.amounts(target, facts) if facts else []
        for fact in reversals:
            meaning = fact.meaning
            beside = [each for each in amounts if each.meaning.table_info is meaning.table_info]
            if beside:
                max(beside, key=lambda each: len(each.meaning.terms & meaning.terms)).facts.append(fact)
            elif amounts:
                # Another table gives the figure, which this one repeats.
                mark_left_out([fact], "repeat")
        return amounts or [Amount(reversals)]

    def check(self, kept: Sequence[Fact], other: Sequence[Fact], reason: Reason) -> None:
        """Leave out `other` as a repeat or total of `kept`, and ask if the two disagree."""
        mark_left_out(other, reason)
        if not agree(kept, other):
            one, two = Amount(list(kept)), Amount(list(other))
            unit = one.unit_size
            self.ask_about_difference(kept, other, drop_noise(one.size / unit), drop_noise(two.size / unit))

    def ask_about_difference(self, kept: Sequence[Fact], other: Sequence[Fact], one: float, two: float) -> None:
        label = kept[0].meaning.label or other[0].meaning.label
        message = _DIFFER.format(label=quoted(label), one=one, here=cells_of(kept), other=two, there=cells_of(other))
        options = [leave_out_option(fact.ref for fact in each) for each in (other, kept)]
        if (sheet := other[0].ref.sheet) != kept[0].ref.sheet:
            options.append({"sheets": {sheet: None}})
        self.ask(FIGURES_DISAGREE, message, [*other, *kept], options, other[0].ref)

    def ask(
        self, kind: Code, message: Text, facts: Sequence[Fact], options: list[Option], about: Hashable = None
    ) -> None:
        meaning = facts[0].meaning
        place: Place = {**self.place, "line": meaning.line} if meaning.line else self.place
        self.diagnostics.ask(
            kind, message, facts[0].ref, (fact.ref for fact in facts), options, meaning.label, about, **place
        )

    def _of_a_table(self, target: Target, facts: list[Fact]) -> list[Amount]:
        series = grouped(
            facts,
            lambda fact: (
                fact.meaning.series,
                fact.meaning.part_ids,
                fact.meaning.unit and fact.meaning.unit.size,
                "cumulative" in fact.meaning.flags and fact.months != WHOLE_YEAR,
            ),
        )
        amounts = [amount for each in series for amount in self._over_time(target, each)]
        if len(amounts) == 1:
            return amounts
        counted = [amount for amount in amounts if "cumulative" not in amount.meaning.flags]
        # A pivot table heads every figure "Sum of". Its parts are then the rows that name a kiln or a type.
        parts = (
            [amount for amount in counted if not amount.is_total]
            or [amount for amount in counted if amount.meaning.part_ids]
            or amounts[:1]
        )
        if plain := [amount for amount in amounts if "of_which" not in amount.meaning.flags]:
            mark_left_out(facts_of(set(amounts) - set(plain)), "repeat")
            amounts, parts = plain, [amount for amount in parts if amount in plain] or plain[:1]
        totals = [amount for amount in amounts if amount not in parts]
        for whole in sorted(parts, key=lambda amount: -amount.size)[:1] if len(parts) > 2 else ():
            others = [amount for amount in parts if amount is not whole]
            is_general = (
                len(whole.meaning.terms) <= min(len(amount.meaning.terms) for amount in others)
                and not whole.meaning.part_ids
            )
            if (
                is_general
                and whole.meaning.series not in {each.meaning.series for each in others}
                and agree(whole.facts, facts_of(others))
            ):
                parts, totals = others, [*totals, whole]
        # A total that equals their sum shows that the rows are parts, however alike their labels are.
        if len(parts) < 2 or not any(total.size and agree(facts_of(parts), total.facts) for total in totals):
            parts = self._distinct_parts(target, parts)
            self._ask_about_strange_parts(parts[:_MOST_COMPARED], totals)
        for total in totals:
            marked = [amount for amount in parts if total.meaning.part_ids <= amount.meaning.part_ids]
            within = [fact for fact in facts_of(marked) if not fact.months & ~total.months]
            table_infos = {fact.meaning.table_info for fact in total.facts}
            beside = [fact for fact in within if fact.meaning.table_info in table_infos]
            runs = [
                facts_of(parts[start:end])
                for start in range(min(len(parts), 12))
                for end in range(start + 1, min(len(parts), 12) + 1)
            ]
            if any(agree(run, total.facts) for run in (within, beside, *runs)):
                mark_left_out(total.facts, "total")
            else:
                self.check(within or facts_of(parts), total.facts, "total")
        return parts

    def _distinct_parts(self, target: Target, parts: list[Amount]) -> list[Amount]:
        kept: list[Amount] = []
        for amount in parts:
            rival = next((other for other in kept[-_MOST_COMPARED:] if not adds_to(target, amount, other)), None)
            if rival is None:
                kept.append(amount)
            elif agree(rival.facts, amount.facts):
                mark_left_out(amount.facts, "repeat")
            elif target.name == "cement_produced" and is_packed_part(amount, rival):
                mark_left_out(amount.facts, "movement")
            elif target.kind == "fuel":
                self.check(rival.facts, amount.facts, "repeat")
            else:
                self._ask_about_duplicate(rival.facts, amount.facts)
        return kept

    def _ask_about_strange_parts(self, parts: list[Amount], totals: list[Amount]) -> None:
        """Under a figure for "Carbón", neither "Carbón rechazado" nor a bare "Otros" is taken to be more coal."""
        for amount in parts:
            meaning = amount.meaning
            if meaning.flags.isdisjoint(("unexplained", "under_a_row")) or "add" in meaning.flags or not amount.size:
                continue
            if other := next((each for each in (*parts, *totals) if may_include(each, amount)), None):
                message = _MAY_BE_NO_MORE.format(label=quoted(meaning.label), other=quoted(other.meaning.label))
                self.ask(UNCLEAR_LABEL, message, amount.facts, label_options(meaning.label, {"rows": "add"}))

    def _ask_about_duplicate(self, first: list[Fact], second: list[Fact]) -> None:
        mark_left_out(second, "repeat")
        meaning = second[0].meaning
        is_wide = (
            meaning.position
            and meaning.position.row
            and first[0].row != second[0].row
            and "year" in meaning.table_info.roles
        )
        message = _TWICE.format(label=quoted(meaning.label), other=cells_of(first))
        options = [leave_out_option(fact.ref for fact in each) for each in (second, first)]
        options.append({"labels": {each[0].meaning.label: {"rows": "add"} for each in (first, second)}})
        self.ask(DUPLICATE_PLANT_YEAR if is_wide else DUPLICATE_LINE, message, [*second, *first], options)

    def _over_time(self, target: Target, facts: list[Fact]) -> list[Amount]:
        """Add up one row's months and check its totals. A fuel on two rows with no months gives two amounts."""
        if len(facts) == 1:
            return [Amount(facts)]
        if jumped := in_another_unit(facts):
            label = jumped[0].meaning.label
            self.ask(UNCLEAR_LABEL, _JUMPS.format(label=quoted(label)), jumped, [{"labels": {label: {"rows": "add"}}}])
        else:
            facts = self._without_running_totals(facts)
        taken: list[Fact] = []
        extra: list[Fact] = []
        covered = 0
        by_months: dict[int, Fact] = {}
        for fact in sorted(
            facts,
            key=lambda fact: (
                fact.months.bit_count(),
                "total" in fact.meaning.flags or "cumulative" in fact.meaning.flags,
            ),
        ):
            twin = by_months.get(fact.months)
            # A day's total is no total of the other days.
            is_a_day = twin and twin.meaning is fact.meaning and twin.day != fact.day
            is_sum = "cumulative" in fact.meaning.flags or ("total" in fact.meaning.flags and not is_a_day)
            if not fact.months & covered:
                taken.append(by_months.setdefault(fact.months, fact))
                covered |= fact.months
            elif twin and not is_sum and twin.row != fact.row:
                if self._is_another_row(target, twin, fact):
                    (
                        extra
                        if target.kind == "fuel"
                        and fact.months == WHOLE_YEAR
                        and "document" not in fact.meaning.table_info.roles
                        else taken
                    ).append(fact)
            elif twin and not is_sum and twin.meaning.label != fact.meaning.label:
                self._ask_about_duplicate([twin], [fact])
            else:
                within = [each for each in (*taken, *extra) if not each.months & ~fact.months]
                own = [each for each in within if each.meaning.table_info is fact.meaning.table_info]
                if (
                    ("subtotal" in fact.meaning.flags and fact.months == WHOLE_YEAR)
                    or agree(own, [fact])
                    or (is_sum and is_a_run(taken, fact))
                ):
                    mark_left_out([fact], "total")
                else:
                    self.check(within or taken, [fact], "total")
        return [Amount(taken), *(Amount([fact]) for fact in extra)]

    def _is_another_row(self, target: Target, first: Fact, second: Fact) -> bool:
        """Whether two rows with the same labels and months are both counted."""
        told = first.day != second.day or first.beside("document")[0] != second.beside("document")[0]
        if told or "add" in second.meaning.flags or (first.day > 1 and first.value != second.value and first.day < 28):
            return True
        if target.kind != "fuel":
            self._ask_about_duplicate([first], [second])
            return False
        is_named = first.beside("name")[0] != second.beside("name")[0]
        if not is_named and self.diagnostics.findings.is_first(
            READING_ASSUMED, second.meaning.table_info, second.meaning.label
        ):
            message = _ROWS_KEPT.format(label=quoted(second.meaning.label), other=first.ref.address)
            self.diagnostics.findings.add_at(second.ref, READING_ASSUMED, message, **self.place)
        return True

    def _without_running_totals(self, facts: list[Fact]) -> list[Fact]:
        monthly = sorted((fact for fact in facts if fact.months.bit_count() == 1), key=lambda fact: fact.months)
        if not 3 < len(monthly) == months_of(monthly).bit_count() or not all(
            0 < a.size <= b.size for a, b in pairwise(monthly)
        ):
            return facts
        if monthly[-1].size < 0.6 * len(monthly) * monthly[0].size:
            return facts
        if "may_be_cumulative" in monthly[0].meaning.flags:
            mark_left_out(monthly[:-1], "repeat")
            monthly[-1].months = months_of(monthly)
            return [fact for fact in facts if not fact.state]
        if (
            not any(agree(monthly, [fact]) for fact in facts if fact not in monthly)
            and "add" not in monthly[0].meaning.flags
        ):
            label = monthly[0].meaning.label
            self.ask(UNCLEAR_LABEL, _RISES.format(label=quoted(label)), monthly, [{"labels": {label: {"rows": "add"}}}])
        return facts


def counted_once(target: Target, facts: list[Fact]) -> list[Fact]:
    """The facts that make up the figure. No question is asked, and no fact is marked as left out."""
    before = [(fact.state, fact.months) for fact in facts]
    kept = facts_of(silent_adder().amounts(target, facts)) if facts else []
    for fact, (state, months) in zip(facts, before, strict=True):
        fact.state, fact.months = state, months
    return kept


def silent_adder() -> Adder:
    return Adder(Diagnostics(FileFindings(1), "en", with_readings=False), {})
