"""Past node_limit, a tree gets a proven interval. The truth comes from counting every state."""

import collections
import itertools
import math
import random

import pytest

from support import close, metric, run, steelyard, write
from tree_support import galileo, solve, tree_case

SIZE = 16
TRIPLES = random.Random(1).sample(list(itertools.combinations(range(SIZE), 3)), 70)


def failed_states():
    """How many states fail the top, by whether E0 has failed and by how many others have."""
    masks = [sum(1 << event for event in triple) for triple in TRIPLES]
    failed = (state for state in range(1 << SIZE) if any(state & m == m for m in masks))
    return collections.Counter((state & 1, (state >> 1).bit_count()) for state in failed)


STATES = failed_states()


def truth(each, first=None):
    first = each if first is None else first
    return sum(
        count * (first if has_first else 1 - first) * each**k * (1 - each) ** (SIZE - 1 - k)
        for (has_first, k), count in STATES.items()
    )


def tangle(first="E0 prob=0.02;", life="prob=0.02"):
    text = "toplevel T; T or " + " ".join(f"G{i}" for i in range(len(TRIPLES))) + ";"
    text += "".join(f"G{i} and E{a} E{b} E{c};" for i, (a, b, c) in enumerate(TRIPLES))
    return text + first + "".join(f"E{i} {life};" for i in range(1, SIZE))


def test_the_interval_narrows_with_the_limit_until_it_is_exact(tmp_path):
    tree = galileo(tmp_path, tangle())
    wide = solve(tmp_path, tree, node_limit=100)
    lower, upper = wide["top_event_lower"], wide["top_event_upper"]
    assert 0.9 * truth(0.02) < lower < truth(0.02) < upper < 1.1 * truth(0.02)
    assert wide["top_event"] == wide["top_event_min"] == close((lower + upper) / 2)
    assert wide["top_event_error"] == close((upper - lower) / 2)
    assert "top_event is the middle of a proven interval" in wide["warnings"]
    assert solve(tmp_path, tree, "--threads=1", "--seed=7", node_limit=100) == wide

    exact = solve(tmp_path, tree)
    assert exact["top_event_lower"] == exact["top_event"] == exact["top_event_upper"]
    assert exact["top_event"] == close(truth(0.02), 1e-12)
    assert exact["top_event_error"] == 0 and "interval" not in exact["warnings"]


def test_an_exact_dynamic_part_goes_into_the_interval(tmp_path):
    tree = galileo(tmp_path, tangle("E0 pand A B; A lambda=1; B lambda=1;"))
    result = solve(tmp_path, tree, node_limit=100)
    expected = truth(0.02, (1 - math.exp(-1)) ** 2 / 2)
    assert 0.9 * expected < result["top_event_lower"] < expected < result["top_event_upper"]


def test_with_a_dynamic_part_that_ages_the_whole_tree_is_simulated(tmp_path):
    # A and B are alike, so A is first in half of the cases in which both fail.
    tree = galileo(tmp_path, tangle("E0 pand A B; A rate=1 shape=2; B rate=1 shape=2;", "prob=0.1"))
    result = solve(tmp_path, tree, node_limit=100, histories=20_000)
    expected = truth(0.1, (1 - math.exp(-1)) ** 2 / 2)
    assert 0 < abs(result["top_event"] - expected) < 4 * result["top_event_error"] < expected / 3
    assert "estimate from 20000 histories" in result["warnings"]


def test_other_metrics_are_simulated_beside_the_interval_or_refused(tmp_path):
    tree = galileo(tmp_path, tangle("E0 lambda=0.02;", "lambda=0.02"))
    result = solve(tmp_path, tree, show=["mttf"], node_limit=100, histories=2000)
    assert result["top_event"] == solve(tmp_path, tree, node_limit=100)["top_event"]
    mttf = sum(1 - truth(-math.expm1(-0.02 * (day + 0.5))) for day in range(1000))
    assert 0 < abs(result["mttf"] - mttf) < 4 * result["mttf_error"] < mttf / 5

    for name in "cut_sets", "frequency":
        case = write(tmp_path / "case.json", tree_case(tree, [name], node_limit=100))
        assert "passes node_limit (100 nodes" in steelyard("run", case, status=2).stderr


def test_details_say_what_is_missing(tmp_path):
    case = write(tmp_path / "case.json", tree_case(galileo(tmp_path, tangle()), node_limit=100))
    done = steelyard("run", case, "--details", "-o", tmp_path / "result.json")
    assert "need the whole decision diagram" in done.stdout + done.stderr
    steelyard("verify", tmp_path / "result.json")


@pytest.mark.parametrize("optimizer", ["exhaustive", "branch_and_bound", "milp"])
def test_a_search_over_intervals_is_not_called_proved(optimizer, tmp_path):
    chances = {"worn": 0.3, "new": 0.001, "used": 0.1}
    options = [
        {"label": label, "events": [{"name": "E0", "probability": chance}]}
        for label, chance in chances.items()
    ]
    tree = galileo(tmp_path, tangle(), upgrades=[{"name": "part", "options": options}])
    case = {**tree_case(tree, node_limit=100), "optimizer": {optimizer: {}}}
    result = run(write(tmp_path / "case.json", case))
    best = result["scenarios"][0]
    assert metric(best, "fault_tree.top_event") == close(truth(0.02, 0.001), 0.1)
    assert result["search"]["status"] != "OPTIMAL"

    # The best design meets this limit, though its upper bound does not.
    limit = (truth(0.02, 0.001) + metric(best, "fault_tree.top_event_upper")) / 2
    case["constraints"] = [{"metric": "fault_tree.top_event_upper", "max": limit}]
    case["objectives"] = [{"metric": "fault_tree.top_event_upper"}]
    result = run(write(tmp_path / "case.json", case), status=3)
    assert result["search"]["status"] != "INFEASIBLE"
    assert "try other seeds" not in " ".join(result["warnings"])


@pytest.mark.parametrize("show", [[], ["mttf"]])
def test_uncertain_data_are_drawn_through_the_interval(show, tmp_path):
    gates = [{"name": "T", "type": "OR", "inputs": [f"G{i}" for i in range(len(TRIPLES))]}]
    gates += [
        {"name": f"G{i}", "type": "AND", "inputs": [f"E{event}" for event in triple]}
        for i, triple in enumerate(TRIPLES)
    ]
    gates += [
        {"name": "E0", "type": "AND", "inputs": ["X", "P"]},
        {"name": "P", "type": "PAND", "inputs": ["A", "B"]},
    ]
    events = [{"name": f"E{i}", "probability": 0.02} for i in range(1, SIZE)]
    events += [{"name": name, "failure_rate": 50} for name in "AB"]
    events += [{"name": "X", "probability": 0.02}]
    case = tree_case({"gates": gates, "events": events}, show, node_limit=100, histories=100)
    field = "model.fault_tree.events[X].probability"
    case["uncertain_samples"] = 40
    case["uncertain"] = [{"field": field, "uniform": {"min": 0.2, "max": 0.4}}]
    found = run(write(tmp_path / "case.json", case))["uncertainty"]
    # The top event is linear in this chance, and A fails before B in half of the cases.
    mean = found["scenarios"][0]["metrics"]["fault_tree.top_event"]["mean"]
    assert mean == close(truth(0.02, 0.3 / 2), 0.1)


def test_gates_and_sequences_have_errors_only_past_the_limit(tmp_path):
    forks = {
        "initiators": [{"name": "leak", "frequency": 3, "then": "barrier"}],
        "forks": [{"name": "barrier", "fails_if": "T", "on_success": "safe", "on_failure": "fire"}],
        "sequences": [{"name": "safe", "loss": 0}, {"name": "fire", "loss": 50}],
    }
    model = galileo(tmp_path, tangle(), **forks)
    expected = {
        "fault_tree.gate[T]": truth(0.02),
        "event_tree.sequence[leak/fire]": truth(0.02),
        "event_tree.frequency[leak/safe]": 3 * (1 - truth(0.02)),
        "event_tree.risk": 3 * 50 * truth(0.02),
    }

    def solved(**settings):
        case = tree_case(model, ["gate[T]"], **settings)
        case["criteria"].append({"event_tree": settings})
        result = run(write(tmp_path / "case.json", case), "--details")
        return result["scenarios"][0]["metrics"], " ".join(result["warnings"])

    metrics, warnings = solved(node_limit=100)
    assert "each figure with an error is the middle of a proven interval" in warnings
    for name, value in expected.items():
        head, bracket, item = name.partition("[")
        error = metrics[f"{head}_error{bracket}{item}"]
        assert 0 < abs(metrics[name] - value) < error < value / 10, name

    metrics, _ = solved()
    assert {name: metrics[name] for name in expected} == close(expected, 1e-12)
    assert [name for name in metrics if "_error" in name and "top_event" not in name] == []


def test_the_exact_parts_of_a_simulated_tree_bound_it(tmp_path):
    text = """toplevel T; T or V W; W and X P; P pand A B; V prob=0.1; X prob=0.5;
        A rate=1 shape=2; B rate=1 shape=2;"""
    result = solve(tmp_path, galileo(tmp_path, text), histories=1000)
    assert (result["top_event_lower"], result["top_event_upper"]) == close((0.1, 0.55))
