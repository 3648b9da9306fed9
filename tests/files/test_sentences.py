"""What a footnote, a remark or a few words in a label say about a figure."""

import pytest

from tests.files.samples import questions, read

PLANT = "Planta Norte 2023\nConcepto;Unidad;Valor;Observaciones\nClínker producido;t;800000\n"
KCAL = 4.1868e-3


def fuels(rows):
    return read(PLANT + rows + "\n")["plant_years"][0]["fuels"]


@pytest.mark.parametrize(
    "rows",
    [
        "Carbón (1);t;600\nPetcoke (2);t;900\n\n(1) Net calorific value 25.1 GJ/t, as fired.\n(2) NCV 33 GJ/t.",
        "Carbón*;t;600\nPetcoke**;t;900\n\n* PCI 25,1 MJ/kg\n** PCI 33 MJ/kg",
        "Carbón;t;600\nPetcoke;t;900\n\nNota: PCI del carbón 25,1 GJ/t, petcoke 33 GJ/t.",
        "Carbón;t;600;PCI 25.100 kJ/kg\nPetcoke;t;900;PCI promedio de 33 GJ/t",
        "Carbón (PCI 25,1 GJ/t);t;600\nPetcoke (33 GJ/t);t;900",
    ],
)
def test_a_calorific_value_in_a_sentence(rows):
    assert [(each["fuel"], each["quantity"], each["ncv_gj_per_unit"]) for each in fuels(rows)] == [
        ("coal", 600, 25.1),
        ("petcoke", 900, 33),
    ]


@pytest.mark.parametrize("written", ["6.250", "6,250", "6 250", "6250"])
def test_only_one_decimal_mark_gives_a_calorific_value(written):
    (coal,) = fuels(f"Carbón;t;600\n\nPoder calorífico del carbón: {written} kcal/kg")
    assert coal["ncv_gj_per_unit"] == pytest.approx(6250 * KCAL)


@pytest.mark.parametrize(
    "note", ["Consumo de carbón: 820 kcal/kg de clínker", "Consumo específico de carbón 3,4 GJ/t", "Carbón a 95 USD/t"]
)
def test_other_figures_in_a_sentence_are_no_calorific_value(note):
    assert "ncv_gj_per_unit" not in fuels(f"Carbón;t;600\n\n{note}")[0]


def test_a_remark_is_for_the_plant_of_its_row():
    text = (
        "Planta;Año;Concepto;Unidad;Valor;Notas\nNorte;2023;Clínker;t;8000\nNorte;2023;Carbón;t;900;PCI 25 GJ/t\n"
        "Sur;2023;Clínker;t;7000\nSur;2023;Carbón;t;800\n"
    )
    assert [each["fuels"][0].get("ncv_gj_per_unit") for each in read(text)["plant_years"]] == [25, None]


def test_a_footnote_gives_the_use():
    rows = "Diésel (1);L;600\nDiésel (2);L;900\n\n(1) Camiones de la mina.\n(2) Grupos electrógenos."
    assert [(each["use"], each["quantity"]) for each in fuels(rows)] == [("vehicles", 600), ("power", 900)]


def test_a_footnote_on_a_part_does_not_give_the_use():
    assert fuels("Carbón (1);t;600\n\n(1) Incluye el usado en el secador.")[0]["use"] == "kiln"


@pytest.mark.parametrize(
    ("row", "tonnes"),
    [
        ("Cemento producido;sacos de 42,5 kg;20000000", 850000),
        ("Cemento producido (bolsas de 50 kg);;20000000", 1000000),
        ("Cemento producido (bolsas de 50 kg);t;900000", 900000),
    ],
)
def test_bags_are_the_unit_where_there_is_no_other(row, tonnes):
    assert read(f"{PLANT}{row}\n")["plant_years"][0]["lines"]["cement_produced"] == tonnes


def test_bags_under_a_title_in_tonnes_are_asked_about():
    text = "Planta Norte 2023, en toneladas\nClínker;800000\nCemento producido (bolsas de 50 kg);20000000\n"
    (question,) = questions(text)
    assert read(text, mapping=question["options"][0])["plant_years"][0]["lines"]["cement_produced"] == 1000000


def test_an_export_writes_a_ratio_with_an_underscore():
    text = "planta;año;prod_clinker_t;carbon_t;pci_carbon_kcal_kg;consumo_kwh_t\nNorte;2023;8000;900;6000;105\n"
    (plant_year,) = read(text)["plant_years"]
    assert plant_year["lines"] == {"clinker_produced": 8000}
    assert plant_year["fuels"][0]["ncv_gj_per_unit"] == pytest.approx(6000 * KCAL)


@pytest.mark.parametrize("row", ["Gas natural (PCS);MMBtu;900", "Gas natural;MMBtu (PCS);900"])
def test_pcs_is_the_gross_calorific_value_and_not_pieces(row):
    assert [(each["quantity"], each["heating_value"]) for each in fuels(row)] == [(900, "gross")]


def test_kilowatts_over_hours_are_kilowatt_hours():
    assert read(f"{PLANT}Electricidad comprada;kW/h;90000\n")["plant_years"][0]["lines"]["grid_power"] == 90


@pytest.mark.parametrize("row", ["Carbón;t/día;250", "Carbón;M t;90", "Electricidad comprada;MW;90000"])
def test_a_unit_that_gives_no_quantity_is_asked_about_and_can_be_answered(row):
    (question,) = questions(f"{PLANT}{row}\n")
    assert question["code"] == "unit_mismatch"
    (plant_year,) = read(f"{PLANT}{row}\n", mapping=question["options"][0])["plant_years"]
    assert float(row.split(";")[-1]) in (
        plant_year["lines"].get("grid_power"),
        *(each["quantity"] for each in plant_year.get("fuels", ())),
    )


def test_a_rate_beside_its_quantity_is_left_out():
    assert [each["quantity"] for each in fuels("Carbón;t;90000\nCarbón;t/día;250")] == [90000]


@pytest.mark.parametrize(
    "title",
    [
        "Fuente: guías de recepción y balanza",
        "Programa de eficiencia energética",
        "Incluye el consumo del secador",
        "Reporte de compras y consumos",
        "Agregar cada mes al final",
    ],
)
def test_a_title_that_is_not_about_the_figures_changes_nothing(title):
    rows = "Concepto;Unidad;Valor\nClínker;t;8000\nCarbón;t;900\nElectricidad total;MWh;700\n"
    (plant_year,) = read(f"Planta Norte 2023\n{title}\n{rows}")["plant_years"]
    assert plant_year["lines"] == {"clinker_produced": 8000, "power_consumed": 700}
    assert [(each["use"], each["quantity"]) for each in plant_year["fuels"]] == [("kiln", 900)]


def test_peso_is_a_weight_and_pesos_are_money():
    text = "Planta Norte 2023\nConcepto;Peso (t);Miles de pesos\nClínker producido;8000;500\n"
    assert read(text)["plant_years"][0]["lines"] == {"clinker_produced": 8000}
