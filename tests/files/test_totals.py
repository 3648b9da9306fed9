"""Figures that look like more of a fuel or a material, but are a total, a part or something that was not used."""

import pytest

from tests.files.samples import faults, questions, read

PLANT = "Planta Norte 2023\nClínker producido (t);800000\nCemento producido (t);1000000\n\n"
LIST = "Concepto;Unidad;Valor\n"


def plant_year(rows, **options):
    (found,) = read(PLANT + rows + "\n", **options)["plant_years"]
    del found["lines"]["clinker_produced"], found["lines"]["cement_produced"]
    return found


def fuels(rows, **options):
    return sorted((each["fuel"], each["use"], each["quantity"]) for each in plant_year(rows, **options)["fuels"])


def asked(rows):
    return [(each["code"], each["cells"]) for each in questions(PLANT + rows + "\n")]


def test_a_total_over_uses_is_no_kiln_fuel():
    assert fuels("Combustible;Horno (t);Vehículos (t);Otros (t);Total (t)\nDiésel;100;700;30;830") == [
        ("diesel", "kiln", 100),
        ("diesel", "other", 30),
        ("diesel", "vehicles", 700),
    ]


def test_a_total_that_is_not_the_sum_of_its_uses_is_asked_about():
    rows = "Combustible;Horno (t);Vehículos (t);Total (t)\nDiésel;100;700;950"
    assert [code for code, _ in asked(rows)] == ["figures_disagree"]


def test_a_total_of_several_fuels_is_not_more_of_the_last_one():
    assert fuels(LIST + "Coque;t;9000\nPneus;t;500\nTotal fornos;t;9500") == [
        ("petcoke", "kiln", 9000),
        ("tyres", "kiln", 500),
    ]


def test_origins_are_added_and_their_total_is_not():
    assert fuels("Combustible;Nacional (t);Importado (t);Total (t)\nCarbón;60000;30000;90000") == [
        ("coal", "kiln", 30000),
        ("coal", "kiln", 60000),
    ]


@pytest.mark.parametrize(
    ("other", "found"),
    [
        ("Llantas", [("other_biomass", "kiln", 300), ("tyres", "kiln", 300)]),
        ("Cascarilla de arroz", [("agricultural_waste", "kiln", 300)]),
    ],
)
def test_biomass_is_the_total_only_of_biomass(other, found):
    assert fuels(f"{LIST}Biomasa;t;300\n{other};t;300") == found


def test_a_total_of_additions_is_not_of_the_row_above():
    rows = LIST + "Yeso;t;40000\nYeso sintético;t;5000\nCaliza;t;60000\nTotal adiciones;t;105000"
    assert plant_year(rows)["lines"] == {"gypsum": 45000, "limestone": 60000}


def test_a_total_with_raw_meal_in_it_is_no_addition():
    rows = "Material;Crudo (t);Adición (t);Total (t)\nCaliza;1100000;60000;1160000"
    assert plant_year(rows)["lines"] == {"limestone": 60000}


def test_limestone_with_no_use_beside_the_addition_is_for_raw_meal():
    assert plant_year(LIST + "Caliza triturada;t;1100000\nCaliza adición;t;60000")["lines"] == {"limestone": 60000}


def test_bagged_cement_is_a_part_of_the_cement_made():
    text = f"Planta Norte 2023\n{LIST}Clínker;t;8000\nCemento producido;t;9000\nCemento ensacado;t;6000\n"
    assert read(text)["plant_years"][0]["lines"]["cement_produced"] == 9000


@pytest.mark.parametrize(
    "label", ["Carbón en tránsito", "Carbón contratado", "Carbón teórico", "Coal displaced", "Carvão em trânsito"]
)
def test_fuel_that_was_not_burnt_is_left_out_or_asked_about_when_alone(label):
    assert fuels(f"{LIST}Carbón;t;90000\n{label};t;5000") == [("coal", "kiln", 90000)]
    assert asked(f"{LIST}{label};t;5000") == [("unclear_label", "C6")]


@pytest.mark.parametrize(("plain", "strange"), [("Petcoke", "Petcoke rechazado"), ("Yeso", "YESO PRESTADO")])
def test_an_unknown_word_does_not_make_a_row_more_of_the_same(plain, strange):
    assert asked(f"{LIST}{plain};t;9000\n{strange};t;500") == [("unclear_label", "C7")]


def test_either_answer_settles_an_unknown_word():
    rows = LIST + "Petcoke;t;9000\nPetcoke rechazado;t;500"
    (question,) = questions(PLANT + rows + "\n")
    added, left_out = (fuels(rows, mapping=option) for option in question["options"])
    assert added == [("petcoke", "kiln", 500), ("petcoke", "kiln", 9000)]
    assert left_out == [("petcoke", "kiln", 9000)]


def test_a_mine_tells_two_coals_apart():
    assert fuels(LIST + "Carbón;t;9000\nCarbón Boyacá;t;500") == [("coal", "kiln", 500), ("coal", "kiln", 9000)]


def test_a_calorific_value_for_one_use_is_not_given_to_another():
    rows = LIST + "Gas natural horno;Nm3;9000\nGas natural secador;Nm3;500\nPCI gas natural horno;MJ/Nm3;36"
    assert {each["use"]: each.get("ncv_gj_per_unit") for each in plant_year(rows)["fuels"]} == {
        "kiln": 0.036,
        "other": None,
    }


def test_a_total_under_a_block_says_where_the_block_went():
    rows = (
        "Material;t\nCalcário;811000\nCinza volante;24600\nTotal para farinha crua;835600\n\n"
        "Gesso;33900\nCalcário;68400\nTotal consumido na moagem de cimento;102300\n\n"
        "Casca de arroz;9400\nTotal queimado no secador;9400"
    )
    assert plant_year(rows)["lines"] == {"gypsum": 33900, "limestone": 68400}
    assert fuels(rows) == [("agricultural_waste", "other", 9400)]


def test_a_total_in_the_column_of_meters_is_no_meter():
    rows = "Electricidad comprada\nMedidor;MWh\nFrontera 1;800\nFrontera 2;150\nTotal energía comprada;950"
    assert plant_year(rows)["lines"] == {"grid_power": 950}


def test_an_unknown_material_with_a_lot_number_is_not_the_fuel_above_it():
    assert asked(LIST + "Petcoke;t;9000\nMaterial Andes (lote RX-40);t;500") == [("unknown_line", "C7")]


REMARKED = "Concepto;Proveedor;Unidad;Valor;Observaciones\nPetcoke;Alfa;t;9000;Conciliado\nPetcoke;Beta;t;500;"


@pytest.mark.parametrize("remark", ["ANULADO: cargado por error", "No sumar", "Void"])
def test_a_cancelled_row_is_left_out(remark):
    assert fuels(REMARKED + remark) == [("petcoke", "kiln", 9000)]


@pytest.mark.parametrize("remark", ["Factura 12 anulada", "Ya incluido en Alfa"])
def test_a_remark_that_may_cancel_its_row_is_asked_about(remark):
    (question,) = questions(PLANT + REMARKED + remark + "\n")
    counted, left_out = (fuels(REMARKED + remark, mapping=option) for option in question["options"])
    assert (len(counted), len(left_out), question["cells"]) == (2, 1, "D7")


@pytest.mark.parametrize("written", ["800-", "800"])
def test_a_reversal_is_taken_off_its_movement(written):
    rows = f"Material;Movimento;UM;Quantidade\nCoque;Consumo;t;9000\nCoque;Estorno de consumo;t;{written}"
    assert fuels(rows) == [("petcoke", "kiln", 8200)]


def test_only_a_ledger_may_write_one_consumption_with_a_minus_sign():
    ledger = "Material (t);Inventario inicial;Compras;Consumo;Inventario final\nPetcoke;500;9000;-8000;1500"
    assert fuels(ledger) == [("petcoke", "kiln", 8000)]
    assert faults(PLANT + LIST + "Petcoke consumido;t;-8000\n") == [("invalid_value", "C6")]


@pytest.mark.parametrize("label", ["Otros", "Importado", "Lote 4 rechazado"])
def test_a_row_with_no_subject_is_not_more_of_the_fuel_above_it(label):
    assert asked(f"{LIST}Carbón;t;9000\n{label};t;500") == [("unclear_label", "C7")]


@pytest.mark.parametrize("part", ["Cemento embolsado;bolsas 42.5 kg;100000", "Cemento a granel;t;4250"])
def test_a_part_of_the_cement_is_never_added_to_what_was_ground(part):
    text = f"Planta Norte 2023\n{LIST}Clínker;t;8000\nCemento molido;t;9000\n{part}\n"
    if "granel" in part:
        assert [each["code"] for each in questions(text)] == ["duplicate_line"]
    else:
        assert read(text)["plant_years"][0]["lines"]["cement_produced"] == 9000


def test_empty_bags_are_not_the_fuel_above_them():
    assert fuels(LIST + "Diésel cargadores;L;9000\nSacos 25 kg;un;500000") == [("diesel", "vehicles", 9000)]


def test_an_unknown_word_among_actual_and_budget_is_asked_about():
    text = "Planta Norte\nt;Real 2023;Presupuesto 2024;Tend. 2025\nClínker;8000;8200;8400\nCemento;9000;9200;9400\n"
    assert [(each["code"], each["cells"]) for each in questions(text)] == [("unknown_field", "D3:D4")]


def test_a_row_with_an_unknown_word_is_no_type_of_cement_beside_their_total():
    rows = "Cimento CP II-F;t;600\nCimento CP IV;t;700\nTotal cimento;t;1300\nPotencial de cimento;t;1600\n"
    assert [each["cells"] for each in questions(f"Planta Norte 2023\n{LIST}Clínker;t;900\n{rows}")] == ["C7"]


def test_one_clinker_stock_with_an_unknown_word_is_asked_about():
    assert asked(LIST + "Clinker stock drawdown;t;5000") == [("unclear_label", "C6")]


def test_beside_the_kilns_gas_an_unknown_word_may_be_another_use():
    assert asked(LIST + "Gas natural horno;Sm3;9000\nGas natural forja;Sm3;500") == [("unclear_label", "C7")]
