"""The layouts that other programs write: ERP ledgers, historians, pivot tables and reporting platforms."""

from datetime import date, timedelta

import pytest

from tests.files.comparing import assert_accounted_for
from tests.files.samples import questions, read, traced

MONTHS = ("ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic")


def imported(text):
    answer = traced(text)
    assert_accounted_for(text.encode(), answer)
    return answer


def figures(text):
    (plant_year,) = imported(text)["plant_years"]
    fuels = {(each["fuel"], each["use"]): each["quantity"] for each in plant_year.get("fuels", ())}
    return plant_year["plant"], plant_year["year"], plant_year["lines"] | fuels


def test_a_ledger_with_codes_beside_names_and_minus_signs():
    rows = "".join(
        f"2140;Vargem;2024-{month:02}-28;CLINQUER;131;Entrada de produção;5000;TO;90000\n"
        f"2140;Vargem;2024-{month:02}-28;COQUE;261;Consumo para ordem;-500;TO;-7000\n"
        for month in range(1, 13)
    )
    text = "Centro;Nome 1;Data;Texto breve;TMv;Tipo de movimento;Quantidade;UMB;Montante em MI\n" + rows
    assert figures(text) == ("Vargem", 2024, {"clinker_produced": 60_000, ("petcoke", "kiln"): 6000})
    assert imported(text)["readings"][1]["working"] == "sum of 12 months × -1"
    assert "reading_assumed" in {each["code"] for each in imported(text)["findings"]}


def test_a_stock_ledgers_production_column_is_not_a_fuels_consumption():
    text = "Planta Sur 2023\nItem;UM;Produção;Consumo\nClínquer;t;7000;7000\nCoque de petróleo;t;0;600\n"
    assert figures(text)[2] == {"clinker_produced": 7000, "clinker_consumed": 7000, ("petcoke", "kiln"): 600}


def test_a_ledger_that_splits_consumption_by_use():
    text = (
        "Planta Sur 2023 (toneladas)\nMaterial;Producción;Consumos;\n;;Hornos;Autogeneración\n"
        "Carbón;;600;90\nClínker;7000;;\n"
    )
    assert figures(text)[2] == {"clinker_produced": 7000, ("coal", "kiln"): 600, ("coal", "power"): 90}


def test_a_historians_days_under_tags():
    days = "".join(f"{date(2023, 1, 1) + timedelta(day)},2000\n" for day in range(365))
    text = "Plant: Sur\n\nTag,K1.471FQ01.TOT\nDescription,Clinker production\nUnits,t\n" + days
    assert figures(text) == ("Sur", 2023, {"clinker_produced": 730_000})


def test_a_tag_that_ends_in_tot_does_not_hide_an_unknown_name():
    text = "Plant,Year,Tag,Description,Value,Unit\nSur,2024,K_CLK_TOT,Clinker,9000,t\nSur,2024,K_W7_TOT,MIX-B,400,t\n"
    assert [each["label"] for each in questions(text)] == ["MIX-B"]


def test_a_platforms_own_columns():
    text = (
        "Site,Year,Indicator,Value,Unit,Data Quality,Last Modified\n"
        "Sur,2022,Clinker production,9000,t,Measured,2023-02-14\nSur,2022,Gypsum,400,t,Estimated,2023-02-14\n"
    )
    assert figures(text) == ("Sur", 2022, {"clinker_produced": 9000, "gypsum": 400})


def test_a_pivot_tables_group_rows_are_sections():
    text = (
        "Fábrica;Sul\nAno;2023\n\nRótulos de Linha;Soma de Qtde (t)\nConsumo - Moagem de cimento;1300\nCALCARIO;900\n"
        "GESSO;400\nConsumo - Moagem de cru;12000\nARGILA;1500\nCALCARIO;10500\nProdução;17300\nCIMENTO;9300\n"
        "CLINQUER;8000\n"
    )
    assert figures(text)[2] == {"clinker_produced": 8000, "cement_produced": 9300, "limestone": 900, "gypsum": 400}


def test_a_regions_row_is_not_of_the_plant_above_it():
    text = "2024\nCountry;Site;Clinker (t)\nBrazil;Sul;7000\nChile;Norte;5000\nLatAm region;;12000\n"
    assert [each["lines"]["clinker_produced"] for each in read(text)["plant_years"]] == [7000, 5000]


def test_tariff_periods_beside_their_total():
    rows = "".join(f"{month};5000;400;600;1000\n" for month in MONTHS)
    text = "Planta Sur 2024\nMes;Clínker (t);Energía comprada (MWh);;\n;;Base;Punta;Total\n" + rows
    assert figures(text)[2] == {"clinker_produced": 60_000, "grid_power": 12_000}


@pytest.mark.parametrize("blank", [1, 3])
def test_a_total_under_blank_months_is_not_the_last_months_figure(blank):
    rows = "".join(f"{month};{'' if at >= 12 - blank else 5000}\n" for at, month in enumerate(MONTHS))
    (question,) = questions(f"Planta Sur 2024\nMes;Clínker (t)\n{rows}Total;{5000 * (12 - blank)}\n")
    assert f"cover {12 - blank} of its 12 months" in question["message"]


@pytest.mark.parametrize(
    ("titles", "plant"),
    [
        ("Planta La Ceiba - cierre a diciembre 2023", "La Ceiba"),
        ("La Cumbre works 2023", "La Cumbre"),
        ("Unidade:;Pedra Lisa\nCentro:;BR14\nAno:;2023", "Pedra Lisa"),
        ("Site;Sur\nYear;2023\nExported by;planning", "Sur"),
    ],
)
def test_titles(titles, plant):
    text = f"{titles}\n\nItem;Unit;Value\nClinker;t;7000\nCement;t;9000\n"
    assert figures(text) == (plant, 2023, {"clinker_produced": 7000, "cement_produced": 9000})


@pytest.mark.parametrize(
    "fuel",
    [
        "Carbón;t;600\n\nPCI del carbón: 25 GJ/t",
        "\nConsumo (t);Total\nCarbón;600\n\nPCI (GJ/t);Total\nCarbón;25",
        # 200 t at 23 and 400 t at 26, weighed by the months that repeat the year's 600 t.
        "Carbón;t;600\n\nMes;Combustible;Consumo (t);PCI (GJ/t)\nene;Carbón;200;23\nmar;Carbón;400;26",
    ],
)
def test_a_calorific_value_apart_from_its_quantity(fuel):
    (found,) = imported(f"Planta Sur 2023\nConcepto;Unidad;Valor\nClínker;t;7000\n{fuel}\n")["plant_years"][0]["fuels"]
    assert (found["quantity"], found["ncv_gj_per_unit"]) == (600, 25)


def test_energy_on_a_net_basis_in_a_title_is_a_quantity():
    text = (
        "Plant;Year;Clinker (t)\nSur;2023;7000\n\nFuel energy, TJ (lower heating value)\nPlant;Year;Coal\nSur;2023;22\n"
    )
    assert figures(text)[2] == {"clinker_produced": 7000, ("coal", "kiln"): 22}


def test_a_stock_cards_running_balance_and_a_summary_of_ins_and_outs():
    rows = "".join(
        f"2023-{month:02}-28;Producción;1000;;{500 + 100 * month + 900}\n"
        f"2023-{month:02}-28;Consumo;;900;{500 + 100 * month}\n"
        for month in range(1, 13)
    )
    text = (
        "Planta Sur 2023\n\nClínker (t)\nFecha;Detalle;Entradas;Salidas;Saldo\n2023-01-01;Saldo inicial;;;500\n"
        f"{rows}\nResumen (t)\nMaterial;Entradas;Salidas\nClínker;12000;10800\n"
    )
    assert figures(text)[2] == {"clinker_produced": 12_000, "clinker_consumed": 10_800, "clinker_stock_change": 1200}


def test_a_suppliers_name_does_not_overrule_a_heading():
    text = (
        "Planta Sur 2023\nClínker producido;7000;t\n\nResiduo;Origen;Recibido (t);Alimentado al horno (t)\n"
        "Llantas;Acopio Norteño;550;500\nLlantas;Recicladora Bajío;370;300\n"
    )
    assert sum(each["quantity"] for each in imported(text)["plant_years"][0]["fuels"]) == 800


def test_hours_and_a_calorific_value_are_not_in_their_rows_unit():
    text = (
        "Planta Sur 2023\nClínker producido;7000;t\n\n"
        "Combustible;Horas de operación;Unidad;Cantidad;PCI;Und. PCI\nCarbón;7410;t;600;25;MJ/kg\n"
    )
    (fuel,) = imported(text)["plant_years"][0]["fuels"]
    assert (fuel["quantity"], fuel["ncv_gj_per_unit"]) == (600, 25)


def test_a_pivot_tables_total_over_years():
    text = "Planta;Concepto;UM;2022;2023;Total general\nSur;Clínker;t;7000;8000;15000\n"
    assert [each["year"] for each in imported(text)["plant_years"]] == [2022, 2023]


def test_a_dashboards_filters_give_the_year():
    assert figures('Plant,Sum of Clinker produced (t)\nSur,7000\n\n"Applied filters:\nYear is 2023"\n')[:2] == (
        "Sur",
        2023,
    )


def test_a_stock_card_whose_heading_names_the_fuel():
    rows = "".join(f"{month};60;50\n" for month in MONTHS)
    text = (
        "Planta:;Sur\nEjercicio:;2023\nArtículo:;Diésel\nU. medida:;galones\nDestino:;Vehículos\n\n"
        f"Mes;Ingresos;Salidas (consumo)\n{rows}\nConcepto;Unidad;Valor\nClínker producido;t;7000\n"
    )
    assert figures(text)[2] == {"clinker_produced": 7000, ("diesel", "vehicles"): 600}


def test_consumption_of_nothing_named_is_asked_about():
    text = "Planta Sur 2023\nConcepto;Unidad;Valor\nClínker producido;t;7000\n\nAlmacén;Consumo\nCancha 4B;450\n"
    assert [each["cells"] for each in questions(text)] == ["B6"]


def test_a_department_in_a_title_or_a_last_column_changes_nothing():
    text = (
        "Planta Sur 2023\nLaboratorio de calidad\nDato;Unidad;Valor;Área responsable\n"
        "Clínker producido;t;7000;Producción\nYeso;t;400;Producción\nPetcoke;t;600;Flota\n"
    )
    assert figures(text)[2] == {"clinker_produced": 7000, "gypsum": 400, ("petcoke", "kiln"): 600}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Adiciones;t\nYeso;400\nCaliza;900\nCeniza volante\nTotal;1300", {"gypsum": 400, "limestone": 900}),
        ("Combustibles horno;t\nCarbón;600\nDías de operación horno;298", {("coal", "kiln"): 600}),
        ("Concepto;Und;Mes de diciembre;Acumulado ene-dic\nYeso;t;35;400", {"gypsum": 400}),
        ("Comparativo entre plantas, 2023\nConcepto;Und;Valor\nYeso;t;400", {"gypsum": 400}),
        ("Clínker\nConcepto;Und;Valor\nYeso;t;400", {"gypsum": 400}),
    ],
)
def test_a_second_table(text, expected):
    first = "Planta: Sur;Año: 2023;Código: SP-014\n\nConcepto;Unidad;Valor\nClínker producido;t;7000\n\n"
    assert figures(f"{first}{text}\n") == ("Sur", 2023, {"clinker_produced": 7000, **expected})


def test_the_prior_year_is_read_if_it_is_named():
    text = "Plant: Sur\nItem;Unit;Prior year (2022);Reporting year (2023)\nClinker produced;t;7000;8000\n"
    assert [each["year"] for each in imported(text)["plant_years"]] == [2022, 2023]
