"""Rows that name a fuel or a line but may be something else. Each is read, left out or asked about as shown."""

import pytest

from tests.files.samples import faults, questions, read

PLANT = "Planta Norte 2023\nConcepto;Unidad;Valor\nClínker producido;t;800000\n\n"


def figures(rows):
    (plant_year,) = read(PLANT + rows + "\n")["plant_years"]
    del plant_year["lines"]["clinker_produced"]
    return plant_year["lines"] | {(each["fuel"], each["use"]): each["quantity"] for each in plant_year.get("fuels", ())}


@pytest.mark.parametrize(
    ("rows", "key"),
    [
        ("Cemento (todos los tipos);t;9000", "cement_produced"),
        ("Producción de cemento\nCPF40 (con filler calcáreo);t;9000", "cement_produced"),
        ("Molienda de cemento\nProducción;t;9000", "cement_produced"),
        ("Cenizas volantes de termoeléctrica a carbón;t;9000", "fly_ash"),
        ("Escória ácida (alto-forno a carvão vegetal);t;9000", "slag"),
        ("Consumos molino de cemento\nYeso crudo comprado;t;9000", "gypsum"),
        ("Adiciones\nOtras;t;9000", "other_additions"),
        ("Sustitutos del cemento\nEscoria molida vendida a concreteras;t;9000", "cement_substitutes"),
        ("Ventas\nClínker a terceros;t;9000", "clinker_sold"),
        ("Clinker exported by sea;t;9000", "clinker_sold"),
        ("Polvo by-pass descartado a relleno;t;9000", "bypass_dust"),
        ("Electricidad consumida (red + propia);MWh;9000", "power_consumed"),
        ("Electricidad generada por grupos diésel;MWh;9000", "power_generated"),
        ("Autogeneración térmica consumida;MWh;9000", "own_power_used"),
        ("Autoconsumo de generación propia;MWh;9000", "own_power_used"),
        ("Consumo eléctrico por fuente\nParque solar propio;MWh;9000", "own_power_used"),
        ("Coprocesamiento\nNeumáticos de camiones mineros;t;9000", ("tyres", "kiln")),
        ("Gas natural para secar escoria;Nm3;9000", ("natural_gas", "other")),
    ],
)
def test_read(rows, key):
    assert figures(rows) == {key: 9000}


@pytest.mark.parametrize(
    "rows",
    [
        "División agregados\nDiésel cargadores;gal;9000",
        "Canteras (fuera del alcance)\nDiésel cargadores;gal;9000",
        "Fly ash used in concrete;t;9000",
        "Raw mill feed\nShale;t;9000",
        "Lodos de PTAR enviados a relleno sanitario;t;9000",
        "Resíduos destinados\nÓleo usado;L;9000",
        "Temp. precalentador;°C;324",
        "Auditorías;;2",
    ],
)
def test_left_out(rows):
    assert figures(rows) == {}


@pytest.mark.parametrize(
    "rows",
    [
        "Sellante para silo de carbón;t;9000",
        "Solvente dieléctrico;L;9000",
        "Molienda de crudo\nPetcoke;t;9000",
        "Gas natural escoria;Nm3;9000",
        "LPG, offices and change house;kg;9000",
        "Azufre en petcoke;t;400",
        "PCI del lignito;;14",
    ],
)
def test_asked(rows):
    assert [each["cells"] for each in questions(PLANT + rows + "\n")] == [f"C{5 + rows.count(chr(10))}"]


def test_a_word_leaves_a_quantity_out_if_another_row_gives_its_fuel():
    assert figures("Petcoke;t;9000\nAzufre en petcoke;t;400") == {("petcoke", "kiln"): 9000}


def test_the_answer_to_a_doubt_reads_the_row():
    text = PLANT + "LPG, offices and change house;kg;9000\n"
    (question,) = questions(text)
    (fuel,) = read(text, mapping=question["options"][0])["plant_years"][0]["fuels"]
    assert (fuel["fuel"], fuel["quantity"]) == ("lpg", 9000)


@pytest.mark.parametrize(
    ("supplies", "lines"),
    [
        ("Red;MWh;700\nAutoconsumo solar;MWh;300", {"grid_power": 700, "own_power_used": 300}),
        ("Red;MWh;700", {"grid_power": 700, "power_consumed": 1000}),
    ],
)
def test_total_power_is_compared_with_its_supplies(supplies, lines):
    assert figures(f"Energía eléctrica\nTotal planta;MWh;1000\n{supplies}") == lines


def test_total_power_that_is_not_the_sum_of_its_supplies_is_asked_about():
    rows = "Energía eléctrica\nTotal planta;MWh;1000\nRed;MWh;700\nAutoconsumo solar;MWh;600\n"
    assert [each["code"] for each in questions(PLANT + rows)] == ["figures_disagree"]


@pytest.mark.parametrize(
    ("rows", "key"),
    [
        ("Cemento producido con clínker propio y comprado;t;9000", "cement_produced"),
        ("Caliza p/ cemento (no incluye crudo);t;9000", "limestone"),
        ("Calcário aditivo;t;9000", "limestone"),
        ("Despachos y ventas\nClínker a clientes terceros;t;9000", "clinker_sold"),
        ("Clínker con terceros\nVendido a Molienda Lirquén;t;9000", "clinker_sold"),
        ("Balanço de clínquer\n(+/-) Transferências entre unidades;t;9000", "clinker_transferred"),
        ("Suministro CFE tarifa DIST;MWh;9000", "grid_power"),
        ("Carbón inyectado a precalcinador;t;9000", ("coal", "kiln")),
        ("Petcoke to kiln, net of stock change;t;9000", ("petcoke", "kiln")),
        ("Inventário corporativo Alfa\nDiesel dos veículos;L;9000", ("diesel", "vehicles")),
    ],
)
def test_a_word_that_only_describes_does_not_move_the_figure(rows, key):
    assert figures(rows) == {key: 9000}


def test_a_figure_in_the_column_of_units_is_refused():
    assert faults("Planta Norte 2023\nConcepto;Unidad;Valor\nClínker;t;8000\nCemento;t;9000\nYeso;400\n") == [
        ("unit_mismatch", "B5")
    ]


@pytest.mark.parametrize(
    ("rows", "found"),
    [
        ("Adiciones\nCaliza de alta pureza;t;9000", {"limestone": 9000}),
        ("Electricidad de red\nBase;MWh;500\nIntermedia;MWh;300\nPunta;MWh;100", {"grid_power": 900}),
        ("Movimiento de clínquer;ton\nVentas;t;9000", {"clinker_sold": 9000}),
    ],
)
def test_grades_tariff_periods_and_short_headings(rows, found):
    assert figures(rows) == found


@pytest.mark.parametrize(
    "table",
    [
        "Data point;Unit;2023\nClinker produced;t;8000\nCement produced;t;9000",
        "Alcance;Concepto;Unidad;Dato de actividad\n1;Clínker producido;t;8000\n1;Cemento producido;t;9000",
        "Monthly report, December 2023\nItem;Unit;FY2023\nClinker produced;t;8000\nCement produced;t;9000",
    ],
)
def test_headings_that_have_another_meaning_elsewhere(table):
    (plant_year,) = read(f"Planta Norte 2023\n{table}\n")["plant_years"]
    assert plant_year["lines"] == {"clinker_produced": 8000, "cement_produced": 9000}


@pytest.mark.parametrize(
    ("rows", "found"),
    [
        (
            "Balance eléctrico;MWh\nCompra a la red;9000\nAutogeneración consumida;2085",
            {"grid_power": 9000, "own_power_used": 2085},
        ),
        ("Diésel maquinaria mina;L;9000", {("diesel", "vehicles"): 9000}),
        ("Clínker;t\nExistencia al 01/01;6000\nExistencia al 31/12;7500", {"clinker_stock_change": 1500}),
        (
            "Material (t);Saldo inicial;Consumo;Saldo final\nYeso;500;9000;600\n\nEnergía comprada (kWh);7000000",
            {"gypsum": 9000, "grid_power": 7000},
        ),
        ("Producción de cemento (t)\nYeso;t;9000", {"gypsum": 9000}),
    ],
)
def test_figures_that_look_like_a_year_a_date_or_a_stock(rows, found):
    assert figures(rows) == found


def test_mt_is_asked_about_where_it_cannot_be_a_million_tonnes():
    text = "Planta Norte 2023\nConcepto;Unidad;Valor\nClínker producido;Mt;{}\n"
    assert read(text.format("0,85"))["plant_years"][0]["lines"] == {"clinker_produced": 850000}
    (question,) = questions(text.format(850))
    assert read(text.format(850), mapping=question["options"][1])["plant_years"][0]["lines"] == {
        "clinker_produced": 850000
    }


def test_a_figure_in_a_column_of_names_is_refused():
    text = "Planta Norte 2023\nUso;Combustible;Unidad;Cantidad\nHorno;Carbón;t;900\nHorno;Gas;GJ;70\nRed;400\n"
    assert ("unit_mismatch", "B5") in faults(text)


def test_an_engine_fuel_with_a_short_unknown_word_is_asked_about():
    (question,) = questions(PLANT + "Gasolina jeep;gal;900\n")
    assert {"labels": {"Gasolina jeep": {"use": "vehicles"}}} in question["options"]


@pytest.mark.parametrize("value", ["-2077.3", "2010.5", "2010"])
def test_a_figure_that_looks_like_a_year_does_not_start_another_table(value):
    text = f"plant,country,year,line,value\na,ID,2004,8,5\na,ID,2004,10a,{value}\na,ID,2005,8,7\n"
    assert [(each["year"], each["lines"]) for each in read(text)["plant_years"]] == [
        (2004, {"clinker_produced": 5, "clinker_stock_change": float(value)}),
        (2005, {"clinker_produced": 7}),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Planta Norte\nConcepto;2022\nClínker producido (t);9000\nCompra a la red (MWh);2020\n",
        "Planta Norte 2022\nClínker producido (t);9000\nCompra a la red (MWh);2020\n",
    ],
)
def test_a_last_row_that_looks_like_a_heading_is_read(text):
    assert read(text)["plant_years"][0]["lines"] == {"clinker_produced": 9000, "grid_power": 2020}


def test_a_first_row_that_looks_like_years_is_read():
    text = "planta;país;año;Clínker producido (kt);Cemento producido (kt)\nNorte;ID;2022;2024;2050\n"
    assert read(text)["plant_years"][0]["lines"] == {"clinker_produced": 2024000, "cement_produced": 2050000}


def test_years_under_the_heading_year_are_still_headings():
    text = "Planta Norte\nConcepto;Año;Año\n;2022;2023\nClínker producido (t);8000;9000\n"
    assert [(each["year"], each["lines"]["clinker_produced"]) for each in read(text)["plant_years"]] == [
        (2022, 8000),
        (2023, 9000),
    ]
