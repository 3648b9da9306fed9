"""Labels in which one word could mislead the reader into dropping or changing a figure."""

import pytest

from tests.files.samples import at, only, questions, read

PLANT = "Planta Norte 2023\nConcepto;Unidad;Valor\nClínker producido;t;800000\nCemento producido;t;1000000\n"


@pytest.mark.parametrize(
    ("row", "fuel", "use"),
    [
        ("Petcoke de alto azufre;t;9000", "petcoke", "kiln"),
        ("Llantas (sustitución térmica);t;9000", "tyres", "kiln"),
        ("Diésel bomba de agua;L;9000", "diesel", "equipment"),
        ("Gasolina vehículos del personal;L;9000", "gasoline", "vehicles"),
    ],
)
def test_a_word_that_describes_a_fuel_does_not_drop_it(row, fuel, use):
    (found,) = only(PLANT + row)["fuels"]
    assert (found["fuel"], found["use"], found["quantity"]) == (fuel, use, 9000)


@pytest.mark.parametrize(
    ("row", "line"),
    [
        ("Yeso (humedad 5%);t;9000", "gypsum"),
        ("Clínker comprado (flete incluido);t;9000", "clinker_bought"),
        ("Electricidad de red media tensión;MWh;9000", "grid_power"),
        ("Energía comprada tarifa AT;MWh;9000", "grid_power"),
        ("Escoria siderúrgica de alto horno;t;9000", "slag"),
    ],
)
def test_a_word_that_describes_a_line_does_not_drop_it(row, line):
    assert only(PLANT + row)["lines"][line] == 9000


@pytest.mark.parametrize(
    "row", ["Capacidad de yeso;t;400", "Petcoke, humedad;%;8", "Petcoke, costo;USD;9000", "Carbón horno de cal;t;9000"]
)
def test_a_quality_a_cost_or_another_business_is_left_out_with_a_warning(row):
    imported = read(PLANT + row)
    assert "fuels" not in imported["plant_years"][0]
    assert [finding["code"] for finding in imported["findings"]] == ["left_out"]


@pytest.mark.parametrize(
    "row",
    [
        "Gas de coquería;m3;9000",
        "Ceniza de bagazo;t;9000",
        "Papel kraft coprocesado;t;9000",
        "Grasa quemada en el horno;t;9000",
        "Puzolana;t/mes;9000",
    ],
)
def test_a_quantity_that_may_count_is_asked_about(row):
    assert [question["cells"] for question in questions(PLANT + row)] == ["C5"]


def test_a_title_unit_that_gives_an_impossible_figure_is_asked_about():
    table = "Planta Norte 2023 (miles de t)\nConcepto;Valor\nClínker producido;800\nCemento producido;1000\nYeso;50000"
    (question,) = questions(table)
    assert (question["code"], question["cells"]) == ("unclear_label", "B5")
    lines = only(table, mapping=question["options"][0])["lines"]
    assert lines == {"clinker_produced": 800_000, "cement_produced": 1_000_000, "gypsum": 50_000}


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Planta Río Seco", "Río Seco"),
        ("PLANTA LOMAS ALTAS", "Lomas Altas"),
        ("Planta Real del Monte", "Real del Monte"),
        ("Planta Norte Producción", "Norte"),
        ("Planta Los Molinos", "Los Molinos"),
        ("PLANTA VILLA REAL", "Villa Real"),
        ("Planta Quebrada del Yeso", "Quebrada del Yeso"),
        ("Planta 9 de Julio", "9 de Julio"),
        ("Planta Puerto General San Martín", "Puerto General San Martín"),
        ("Fábrica Pedra do Forno", "Pedra do Forno"),
        ("Coal Creek Plant", "Coal Creek"),
        ("Planta Norte Resumen Ejecutivo", "Norte"),
        ("PLANTA CERRO AZUL DATOS ANUALES", "Cerro Azul"),
        ("Planta Norte Horno 1", "Norte"),
        ("Planta Monte Enero a Diciembre", "Monte"),
        ("Planta Monte Clínker y Cemento", "Monte"),
    ],
)
def test_a_known_word_may_be_part_of_a_plants_name(title, name):
    assert only(PLANT.replace("Planta Norte", title))["plant"] == name


@pytest.mark.parametrize(("title", "word"), [("Planta Vega Real", "Real"), ("Planta Vega del Yeso", "Yeso")])
def test_a_name_that_may_go_on_gets_a_warning_which_a_mapping_settles(title, word):
    table = PLANT.replace("Planta Norte", title)
    imported = read(table)
    (warning,) = imported["findings"]
    assert (imported["plant_years"][0]["plant"], at(warning)) == ("Vega", ("reading_assumed", "A1"))
    assert word in warning["message"].partition(" If ")[2]
    name = title.removeprefix("Planta ")
    assert only(table, mapping={"labels": {f"{title} 2023": {"plant": name}}})["plant"] == name


def test_a_figure_that_is_left_out_without_being_compared_gets_a_warning():
    imported = read(PLANT + "Electricidad de red;MWh;90000\nElectricidad molienda de cemento;MWh;40000")
    assert imported["plant_years"][0]["lines"]["grid_power"] == 90_000
    (warning,) = imported["findings"]
    assert at(warning) == ("left_out", "C6")
    assert "It was not compared" in warning["message"]


@pytest.mark.parametrize("title", ["Producción 2023", "Planta Norte 2023"])
def test_the_heading_over_the_labels_may_name_the_plant(title):
    blocks = "Planta Norte;Unidad;Valor\nClínker;t;800000\n\nPlanta Sur;Unidad;Valor\nClínker;t;500000"
    found = {each["plant"]: each["lines"] for each in read(f"{title}\n{blocks}")["plant_years"]}
    assert found == {"Norte": {"clinker_produced": 800_000}, "Sur": {"clinker_produced": 500_000}}


def test_a_block_of_all_plants_is_not_a_plant():
    sizes = {"Planta Norte": 800_000, "Planta Sur": 500_000, "Consolidado": 1_300_000}
    blocks = "".join(f"{name};Unidad;Valor\nClínker;t;{size}\n\n" for name, size in sizes.items())
    assert [each["plant"] for each in read(f"Producción 2023\n{blocks}")["plant_years"]] == ["Norte", "Sur"]


@pytest.mark.parametrize("title", ["Consumo de adiciones (t)\nYeso;40000", "Yeso (t);40000"])
def test_a_list_under_a_table_does_not_take_its_headings(title):
    quarters = "".join(f"Trimestre {number};200000;250000\n" for number in range(1, 5))
    lines = only(f"Planta Norte 2023\nPeriodo;Clínker (t);Cemento (t)\n{quarters}\n{title}\n")["lines"]
    assert lines == {"clinker_produced": 800_000, "cement_produced": 1_000_000, "gypsum": 40_000}


@pytest.mark.parametrize("entry", ["Provincia;San Luis", "Responsable;Jefatura de turno", "Fuente;SAP"])
def test_a_forms_other_entries_are_not_a_header(entry):
    found = only(f"Establecimiento;Norte\nAño;2023\n{entry}\n\nPRODUCCIÓN\nClínker (t);800000\n")
    assert (found["plant"], found["lines"]) == ("Norte", {"clinker_produced": 800_000})


def test_a_total_shows_that_rows_of_like_size_are_parts():
    rows = "Cemento Sol;t;500000\nCemento Andes;t;501000\nTotal cemento;t;1001000"
    assert only(PLANT.replace("Cemento producido;t;1000000", rows))["lines"]["cement_produced"] == 1_001_000
