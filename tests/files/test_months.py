"""Twelve or thirteen months that are not simply a calendar year."""

import pytest

from tests.files.samples import questions, read

MONTHS = ["Ene", "Feb", "Mar", "Abr", "May", "Jun", "Jul", "Ago", "Sep", "Oct", "Nov", "Dic"]


def table(months, figures, title="Planta Norte 2023"):
    return f"{title}\nConcepto;Unidad;{';'.join(months)}\nClínker producido;t;{';'.join(map(str, figures))}\n"


def clinker(text, **options):
    return {each["year"]: each["lines"]["clinker_produced"] for each in read(text, **options)["plant_years"]}


def test_july_to_june_is_no_calendar_year_unless_the_mapping_says_so():
    text = table(MONTHS[6:] + MONTHS[:6], [5000] * 12)
    (question,) = questions(text)
    assert (question["code"], question["cells"]) == ("partial_year", "C3:N3")
    assert clinker(text, mapping=question["options"][1]) == {2023: 60000}


@pytest.mark.parametrize("year", ["2022/23", "2022-23", "FY2022/23", "2022/2023"])
def test_a_year_that_names_two_is_asked_about(year):
    assert [each["code"] for each in questions(table(["Valor"], [5000], f"Planta Norte {year}"))] == ["missing_field"]


def test_the_december_before_is_only_there_to_be_compared_with():
    assert clinker(table(["Dic-22", *(f"{each}-23" for each in MONTHS)], [7000] + [5000] * 12)) == {2023: 60000}


@pytest.mark.parametrize(("figures", "cells"), [([50] * 8 + [51000] * 4, "K3:N3"), ([50000] * 11 + [49], "N3")])
def test_months_a_thousand_times_apart_are_asked_about(figures, cells):
    text = table(MONTHS, figures)
    (question,) = questions(text)
    assert question["cells"] == cells
    assert clinker(text, mapping=question["options"][0]) == {2023: sum(figures)}


def test_a_month_with_the_kiln_mostly_stopped_is_read():
    assert clinker(table(MONTHS, [50000] * 11 + [900])) == {2023: 550900}


def test_h1_and_h2_beside_a_column_of_months_are_two_kilns():
    rows = "".join(f"{month};10;20\n" for month in MONTHS)
    assert clinker(f"Planta Norte 2023\nClínker producido (t)\nMes;H1;H2\n{rows}") == {2023: 360}


def test_h1_and_h2_in_a_column_of_periods_are_half_years():
    assert clinker("Plant North 2023\nPeriod;Clinker produced (t)\nH1;100\nH2;200\n") == {2023: 300}
