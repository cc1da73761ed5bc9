"""One sheet for a list whose items hold lists: units with modes, and decisions with options."""

import math
from unicodedata import normalize

import pytest

from support import by_name, close, metric, run, steelyard, write


def plant(folder, table=None, units=None):
    model = {"horizon": 730, "workers": 1, "units": units or []}
    case = {"model": {"maintenance": model}, "criteria": [{"maintenance": {"histories": 400}}]}
    if table:
        write(folder / "pumps.csv", table)
        case["tables"] = [{"field": "model.maintenance.units", "file": "pumps.csv"}]
    return write(folder / "case.json", case)


def figures(case):
    return run(case)["scenarios"][0]["metrics"]


def test_one_row_is_enough_for_a_unit_with_one_mode(tmp_path):
    pumps = [(f"P-{100 + n}", 1 + n / 10, 4 + n % 5, 900 + 10 * n) for n in range(30)]
    table = "Tag,MTBF (years),Repair hours,Cost\n" + "".join(
        ",".join(map(str, pump)) + "\n" for pump in pumps
    )
    written_out = [
        {
            "name": tag,
            "mtbf": round(365 * years, 6),
            "modes": [{"probability": 1, "hours": hours, "cost": cost}],
        }
        for tag, years, hours, cost in pumps
    ]
    from_the_sheet = figures(plant(tmp_path, table))
    assert from_the_sheet == figures(plant(tmp_path, units=written_out))
    # Constant rates, and repairs that are short beside the lives.
    expected = sum(2 / years for _, years, _, _ in pumps)
    assert from_the_sheet["maintenance.failures"] == close(expected, 0.04)


TWO_UNITS = [
    {
        "name": "P-1",
        "mtbf": 400,
        "modes": [
            {"name": "seal", "probability": 0.8, "hours": 6, "cost": 900},
            {"name": "shaft", "probability": 0.2, "hours": 24, "cost": 7000},
        ],
    },
    {"name": "F-1", "mtbf": 900, "modes": [{"name": "belt", "hours": 2, "cost": 50}]},
]


@pytest.mark.parametrize(
    "table",
    [
        "tag,mtbf,mode,probability,hours,cost\n"
        "P-1,400,seal,0.8,6,900\nF-1,900,belt,,2,50\nP-1,400,shaft,0.2,24,7000\n",
        "name,mtbf,modes.name,modes.probability (%),modes.hours,modes.cost\n"
        "P-1,400,seal,80,6,900\n,,shaft,20,24,7000\nF-1,900,belt,100,2,50\n",
        "Tag;MTBF;Failure mode;Share;Repair hours;Part cost\n"
        "P-1;400;seal;0,8;6;900\nP-1;;shaft;0,2;24;7000\nF-1;900;belt;1;2;50\n",
        "Tag No.,Qty,MTBF (d),Mode,Share,MTTR (h),Cost\n"
        "P-1,1,400,seal,0.8,6,900\nP-1,1,400,shaft,0.2,24,7000\nF-1,1,900,belt,1,2,50\n",
        # 1 / 500 + 1 / 2000 is 1 / 400, of which the seal has four fifths.
        "tag,mode,MTBF,hours,cost\nP-1,seal,500,6,900\nP-1,shaft,2000,24,7000\nF-1,belt,900,2,50\n",
        "tag,mode,failure rate,hours,cost\n"
        f"P-1,seal,0.002,6,900\nP-1,shaft,0.0005,24,7000\nF-1,belt,{1 / 900},2,50\n",
    ],
)
def test_rows_that_repeat_a_tag_give_its_modes(table, tmp_path):
    assert figures(plant(tmp_path, table)) == close(figures(plant(tmp_path, units=TWO_UNITS)))


@pytest.mark.parametrize(
    "table, message",
    [
        (
            "tag,count,mtbf,share,cost\nP,2,400,0.5,1\nP,3,400,0.5,2\n",
            'pumps.csv:3:2: row 3, column "count": this is 3, and row 2 gives the same item 2',
        ),
        ("tag,mtbf,cost\nP,400,1\nP,400,2\n", "row 2: modes needs probability where a unit has"),
        ("tag,mtbf,share\nP,400,0.5\nP,410,0.5\n", "each needs one, and none a probability"),
        ("tag,mtbf,share\nP,400,0.5\n", "must sum to 1, got 0.5"),
        ("tag,mtbf,cost\nP,400,1\n,500,2\n", "row 3: units needs name"),
        ("tag,mtbf,cost\nP,,1\n", "row 2: units needs mtbf"),
        ("tag,mtbf,Description\nP,400,feed\n", 'unknown field "Description" (ignore: ['),
        ("mtbf,cost\n400,1\n500,2\n", 'pumps.csv:1: row 1: the table needs a column "tag"'),
        ("tag,mtbf,cots\nP,400,1\n", 'did you mean "cost"?'),
    ],
)
def test_rows_that_leave_a_unit_in_doubt_are_refused(table, message, tmp_path):
    assert message in steelyard("check", plant(tmp_path, table), status=2).stderr


def test_an_mtbf_without_a_unit_gets_a_warning(tmp_path):
    result = run(plant(tmp_path, "Tag,MTBF,Repair hours\nP,400,6\n"))
    assert 'no unit, so this is read as "MTBF (days)"' in str(result["warnings"])
    assert run(plant(tmp_path, "Tag,MTBF (days),Repair hours\nP,400,6\n"))["warnings"] == []


def test_a_forgotten_cost_gets_a_warning(tmp_path):
    result = run(plant(tmp_path, "tag,mtbf,hours,cost\nP,400,6,900\nQ,400,6,\n"))
    assert 'row 3, column "cost": this cell is empty, and counts as 0' in str(result["warnings"])


def options_case(folder, table, **entry):
    write(folder / "options.csv", table)
    case = {
        "tables": [{"field": "model.options.decisions", "file": "options.csv", **entry}],
        "model": {"options": {}},
        "criteria": [{"name": "total", "formula": {"expression": "price + 500 * energy_use"}}],
        "objectives": [{"metric": "total.value", "direction": "MINIMIZE"}],
    }
    return write(folder / "case.json", case)


OPTIONS = """Decision,Option,Price (EUR),Energy use [MWh],Vendor
pump,standard,5000,50,North
pump,efficient,6300,41,South
control,throttle,200,20,North
,drive,2700,2,North
"""


@pytest.mark.parametrize("table", [OPTIONS, OPTIONS.replace("Option", "Name")])
def test_one_sheet_gives_all_decisions_and_options(table, tmp_path):
    best = run(options_case(tmp_path, table, ignore="vendor"))["scenarios"][0]
    assert best["choices"] == {"pump": "efficient", "control": "drive"}
    assert metric(best, "total.value") == 9000 + 500 * 43


@pytest.mark.parametrize("name", ["Kühler", "펌프"])
def test_a_decision_in_two_unicode_forms_gets_a_warning(name, tmp_path):
    def warnings(first, second):
        rows = [f"{normalize(first, name)},a,1,1", f"{normalize(second, name)},b,2,2"]
        table = "\n".join(["Decision,Option,Price,Energy use", *rows])
        return run(options_case(tmp_path, table))["warnings"]

    assert warnings("NFC", "NFC") == warnings("NFD", "NFD") == []
    for forms in [("NFC", "NFD"), ("NFD", "NFC")]:
        [warning] = warnings(*forms)
        assert warning.startswith("options.csv:3:") and "another Unicode form" in warning


def test_thousands_of_money_become_money_and_other_units_stay(tmp_path):
    table = "Decision,Option,Price (kEUR),Energy use (kBTU)\npump,a,1.2,3\npump,b,9,3\n"
    assert metric(run(options_case(tmp_path, table))["scenarios"][0], "total.value") == 2700


def test_a_column_of_words_is_no_attribute(tmp_path):
    case = options_case(tmp_path, OPTIONS)
    assert 'unknown field "Vendor"' in steelyard("check", case, status=2).stderr
    graded = options_case(tmp_path, OPTIONS, grades={"north": 1, "south": 2})
    pump = run(graded)["provenance"]["case"]["model"]["options"]["decisions"][0]
    assert [option["attributes"]["vendor"] for option in pump["options"]] == [1, 2]


def test_one_sheet_gives_the_upgrades_of_a_tree(tmp_path):
    write(
        tmp_path / "upgrades.csv",
        "upgrade,option,attributes.price,event,MTBF\n"
        "train,as is,0,,\ntrain,new,900,a,400\ntrain,new,,b,200\n",
    )
    tree = {
        "mission_time": 10,
        "gates": [{"name": "top", "type": "OR", "inputs": ["a", "b"]}],
        "events": [{"name": name, "mtbf": 100} for name in "ab"],
    }
    case = {
        "tables": [{"field": "model.fault_tree.upgrades", "file": "upgrades.csv"}],
        "model": {"fault_tree": tree},
        "criteria": [{"fault_tree": {}}],
        "scenarios": [
            {"name": label, "choose": [{"decision": "train", "option": label}]}
            for label in ["as is", "new"]
        ],
    }
    scenarios = by_name(run(write(tmp_path / "case.json", case)))
    assert metric(scenarios["as is"], "fault_tree.top_event") == close(-math.expm1(-0.2))
    assert metric(scenarios["new"], "fault_tree.top_event") == close(-math.expm1(-0.075))
