"""The baseline, the work that leads away from it, and the sentence that sums it up."""

import csv
import json

import openpyxl
import pytest

from support import STUDIES, by_name, listed, plugin, result_of, run, steelyard, write


def decision(name, **options):
    return {
        "name": name,
        "options": [
            {"label": label, "attributes": {"price": price, "energy": energy}}
            for label, (price, energy) in options.items()
        ],
    }


def pump_case(tmp_path, today=None, name="case.json", **fields):
    """A year costs 1920 (standard, throttle), 1810, 1870 (efficient, throttle) or 1760."""
    case = {
        "currency": "EUR",
        "model": {
            "options": {
                "decisions": [
                    decision("pump", standard=(5000, 50), efficient=(6300, 41)),
                    decision("control", throttle=(200, 20), drive=(2700, 2)),
                ]
            }
        },
        "criteria": [
            {"name": "price", "formula": {"expression": "price", "unit": "EUR"}},
            {"name": "energy", "formula": {"expression": "energy", "unit": "kW"}},
            {"name": "yearly", "formula": {"expression": "price/10 + 20*energy", "unit": "EUR"}},
        ],
        "objectives": [{"metric": "yearly.value", "direction": "MINIMIZE", "label": "yearly cost"}],
    }
    if today is not None:
        case |= {"baseline": "today", "scenarios": [listed("today", today)]}
    return write(tmp_path / name, case | fields)


def work(result):
    return [(one["text"], one.get("price")) for one in result["recommendation"]["actions"]]


def one_line(text):
    return " ".join(text.split())


def test_a_baseline_leaves_the_search_on_and_gets_its_changes(tmp_path):
    result = run(pump_case(tmp_path, {"pump": "efficient"}, show=["energy.value"]))
    advice = result["recommendation"]
    assert (result["baseline"], result["search"]["status"]) == ("today", "OPTIMAL")
    assert result["changes"] == [{"decision": "control", "from": "throttle", "to": "drive"}]
    assert work(result) == [("change control from throttle to drive", 2700)]
    assert advice["effects"] == [
        {"metric": "yearly.value", "before": 1870, "after": 1760, "better": True},
        {"metric": "energy.value", "before": 61, "after": 43},
    ]
    assert advice["sentence"] == (
        "Change control from throttle to drive, at a price of 2,700 EUR: yearly cost falls from "
        "1,870 to 1,760 EUR; it is proved that no design is better."
    )
    assert [(one["name"], one["label"]) for one in result["scenarios"]] == [
        ("design-1", "control: drive"),
        ("today", ""),
    ]


def test_a_baseline_that_is_best_is_kept(tmp_path):
    result = run(pump_case(tmp_path, {"pump": "efficient", "control": "drive"}))
    assert (result["changes"], work(result), result["recommendation"]["price"]) == ([], [], 0)
    assert result["recommendation"]["sentence"].startswith('Keep "today" as it is')


def test_a_baseline_that_breaks_a_limit_is_still_compared(tmp_path):
    result = run(pump_case(tmp_path, {}, constraints=[{"metric": "energy.value", "max": 60}]))
    assert by_name(result)["today"]["rank"] == 0 and result["recommendation"]["price"] == 9000
    assert "nergy falls from 70 to 43 kW (within its limit)" in result["recommendation"]["gain"]


def test_other_listed_scenarios_are_ranked_against_the_baseline_without_a_search(tmp_path):
    scenarios = [listed("today", {}), listed("offer", {"control": "drive"})]
    result = run(pump_case(tmp_path, {}, scenarios=scenarios))
    assert result["search"]["status"] == "EVALUATED"
    assert result["recommendation"]["sentence"] == (
        'Choose "offer" (change control from throttle to drive), at a price of 2,700 EUR: yearly '
        "cost falls from 1,920 to 1,810 EUR; only the 2 listed were compared."
    )


@pytest.mark.parametrize(
    "fields, says",
    [
        ({"baseline": "todya"}, 'unknown scenario "todya"; did you mean "today"?'),
        ({"scenarios": []}, 'add scenarios { name: "today" }'),
    ],
)
def test_a_baseline_must_be_listed(tmp_path, fields, says):
    message = steelyard("check", pump_case(tmp_path, {}, **fields), status=2).stderr
    assert says in message and "case.json:" in message


def test_without_a_baseline_everything_is_bought(tmp_path):
    result = run(pump_case(tmp_path))
    assert work(result) == [("choose efficient for pump", 6300), ("choose drive for control", 2700)]
    assert (result["changes"], result["recommendation"]["cost"]) == ([], "9,000 EUR")


def test_a_front_without_a_baseline_is_measured_from_its_cheapest_design(tmp_path):
    objectives = [
        {"metric": "price.value", "direction": "MINIMIZE", "weight": 1},
        {"metric": "energy.value", "direction": "MINIMIZE", "weight": 9},
    ]
    result = run(pump_case(tmp_path, objectives=objectives))
    advice = result["recommendation"]
    assert by_name(result)[advice["compared_with"]]["label"] == "pump: standard; control: throttle"
    assert advice["gain"] == "Against the cheapest design, energy falls from 70 to 43 kW"
    assert len({one["label"] for one in result["scenarios"]}) == 4


def test_nothing_is_recommended_if_nothing_is_feasible(tmp_path):
    case = pump_case(tmp_path, {}, constraints=[{"metric": "energy.value", "max": 1}])
    result = run(case, status=3)
    assert (result["recommendation"]["scenario"], result["changes"]) == ("", [])
    assert "proved that no design meets" in result["recommendation"]["sentence"]


def test_of_tied_winners_one_is_named_that_no_other_dominates(tmp_path):
    table = write(tmp_path / "t.csv", "name,price (min),life (max)\nA,1,5\nB,1,7\nC,1,6\nD,2,9\n")
    result = result_of("rank", table, "--weights", "1,0")
    assert [one["rank"] for one in result["scenarios"]] == [1, 1, 1, 4]
    assert result["recommendation"]["scenario"] == "B"
    assert "Best: B, tied with 2 others" in steelyard("rank", table, "--weights", "1,0").stdout


def test_no_change_is_recommended_for_a_tie(tmp_path):
    scenarios = [listed("offer", {"control": "drive"}), listed("today", {})]
    criteria = [{"name": "yearly", "formula": {"expression": "1"}}]
    result = run(pump_case(tmp_path, {}, scenarios=scenarios, criteria=criteria))
    assert (result["recommendation"]["scenario"], result["changes"]) == ("today", [])


def test_the_terminal_leads_with_the_sentence_and_show_only_adds(tmp_path):
    case = pump_case(tmp_path, {}, show=["energy.value"])
    text = one_line(steelyard("run", case).stdout)
    assert text.startswith(run(case)["recommendation"]["sentence"])
    parts = ['What to change in "today"', "in all 9,000 EUR", "yearly cost 1920 1760 EUR better"]
    places = [text.index(part) for part in [*parts, "energy 70 43 kW", "Best: design-1"]]
    assert places == sorted(places)
    assert "1 design-1 1760 43 " in text


def test_a_criterion_can_bring_its_own_prices_and_limits(tmp_path):
    fields = {"criteria": [{"quotes": {}}], "objectives": [{"metric": "quotes.output"}]}
    result = run(pump_case(tmp_path, {"pump": "efficient"}, **fields), plugin("quotes"))
    assert work(result) == [("remove throttle from control", 7), ("buy drive for control", 100)]
    assert result["recommendation"]["price"] == 107
    [caution] = result["recommendation"]["cautions"]
    assert caution.startswith("Output quotes is 2 tonnes: the line starves.")


def test_an_action_on_an_unknown_decision_is_blamed_on_its_plugin(tmp_path):
    case = pump_case(
        tmp_path,
        model={"options": {"decisions": [decision("out of range", a=(0, 0), b=(0, 0))]}},
        criteria=[{"quotes": {}}],
        objectives=[{"metric": "quotes.output"}],
    )
    assert "criterion quotes failed" in steelyard("run", case, plugin("quotes"), status=1).stderr


def test_spreadsheets_carry_the_recommendation(tmp_path):
    case = pump_case(tmp_path, {"pump": "efficient"})
    result = run(case, "-o", tmp_path / "out.csv", "-o", tmp_path / "out.xlsx")
    with open(tmp_path / "out.csv") as file:
        best, today = csv.DictReader(file)
    assert best["what it is"] == "control: drive" and best["remark"].startswith("recommended")
    assert today["remark"].startswith("baseline")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book["Recommendation"]["C2"].value == result["recommendation"]["sentence"]
    assert list(book["Work"].values)[1:] == [("change control from throttle to drive", 2700, "EUR")]
    assert list(book["Before and after"].values)[1:] == [
        ("yearly.value", "yearly cost", "EUR", 1870, 1760)
    ]


def test_a_stored_recommendation_is_reported_and_verified(tmp_path):
    stored = tmp_path / "result.json"
    result = run(pump_case(tmp_path, {}), "-o", stored)
    assert result_of("report", stored) == result
    steelyard("verify", stored)
    result["recommendation"]["price"] = 1
    assert "recommendation" in steelyard("verify", write(stored, result), status=1).stdout


def test_a_result_from_before_recommendations_verifies_and_gets_one(tmp_path):
    result = run(pump_case(tmp_path))
    del result["recommendation"], result["changes"], result["scenarios"][0]["label"]
    stored = write(tmp_path / "result.json", result)
    steelyard("verify", stored)
    assert steelyard("report", stored).stdout.startswith('Choose "design-1": yearly cost is 1,760')


def test_diff_gives_both_winners_and_on_request_an_exit_status(tmp_path):
    old, new = tmp_path / "old.json", tmp_path / "new.json"
    run(pump_case(tmp_path), "-o", old)
    run(pump_case(tmp_path, constraints=[{"metric": "price.value", "max": 8000}]), "-o", new)
    assert one_line(steelyard("diff", old, new).stdout).startswith(
        "The winner changes old new name design-1 design-1 pump efficient standard "
        "yearly cost 1760 1810 EUR price 9000 7700 EUR to pay 9000 7700 EUR"
    )
    steelyard("diff", old, new, "--exit-code", status=1)
    steelyard("diff", old, old, "--exit-code")


def test_convert_keeps_a_file_that_holds_comments(tmp_path):
    source, target = pump_case(tmp_path, title='No. #1, "#2"'), tmp_path / "case.txtpb"
    for copy in ["case.txtpb.bak", "case.txtpb.bak2"]:
        text = f'title: "#" # as agreed, for {copy}\n'
        assert copy in steelyard("convert", source, write(target, text)).stderr
        assert (tmp_path / copy).read_text() == text
    # A # in a string is no comment.
    assert steelyard("convert", source, target).stderr == ""
    assert json.loads(steelyard("convert", target).stdout)["title"] == 'No. #1, "#2"'
    assert len(list(tmp_path.glob("*.bak*"))) == 2


def test_abbreviations_are_labelled_in_capitals():
    metrics = run(STUDIES / "overpressure/cheapest.txtpb")["metrics"]
    labels = {one["name"]: one["label"] for one in metrics}
    assert [labels[f"sil.{name}"] for name in ["pfd", "pfd[valves]", "level", "spurious_rate"]] == [
        "PFD",
        "PFD valves",
        "SIL level",
        "spurious rate",
    ]


def test_a_winner_by_given_weights_is_not_undersold():
    confidence = run(STUDIES / "reactor_interlock/front.txtpb")["recommendation"]["confidence"]
    assert "it is first by the weights given (and by " in confidence and "only" not in confidence


def test_a_unit_is_singular_after_one_and_a_stored_plural_verifies(tmp_path):
    result = run(STUDIES / "luong_network/design.txtpb")
    words = result["recommendation"]
    assert "least redundancy is 1 failure," in words["sentence"]
    assert "failures" not in words["sentence"]
    for unit, status in [("failures", 0), ("breakdown", 1)]:
        result["recommendation"] = json.loads(json.dumps(words).replace("1 failure", f"1 {unit}"))
        steelyard("verify", write(tmp_path / "result.json", result), status=status)
