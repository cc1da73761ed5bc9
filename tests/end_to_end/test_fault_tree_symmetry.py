"""Dynamic trees that only their symmetry brings within reach, and some that nearly have one."""

import math
from random import Random

import pytest

import tree_oracle
from cooling_towers import BOARD, FAN, towers
from support import close, detail
from tree_support import solve


def with_hot_standby(count, boards, lost):
    """A hot standby is one more fan. Given the boards, the towers are independent."""

    def binomial(n, k, rate):
        return math.comb(n, k) * (-math.expm1(-rate)) ** k * math.exp(-rate * (n - k))

    fans = boards + 1
    return 1 - sum(
        binomial(fans, dead, BOARD)
        * sum(binomial(fans - dead, k, FAN) for k in range(lost + 1 - dead)) ** count
        for dead in range(lost + 1)
    )


def shuffled(tree, seed):
    """The same tree with other names, and with another order wherever that has no meaning."""
    random = Random(seed)

    def mixed(items):
        return random.sample(items, len(items))

    names = {one["name"]: f"n{i}" for i, one in enumerate(mixed(tree["events"] + tree["gates"]))}
    gates = []
    for gate in mixed(tree["gates"]):
        kept = {"SPARE": 2, "FDEP": 1}.get(gate["type"], 0)
        inputs = gate["inputs"][:kept] + mixed(gate["inputs"][kept:])
        gates.append({**gate, "name": names[gate["name"]], "inputs": [names[n] for n in inputs]})
    events = [{**event, "name": names[event["name"]]} for event in mixed(tree["events"])]
    return {"top": names[tree["top"]], "gates": gates, "events": events}


@pytest.mark.parametrize("seed", range(2))
def test_a_grid_is_exact_in_any_order(seed, tmp_path):
    # Without its symmetry it has more than a million states.
    result = solve(tmp_path, shuffled(towers(6, 4, 2, dormancy=1), seed), state_limit=20_000)
    assert result["top_event_error"] == 0 and not result["warnings"]
    assert result["top_event"] == close(with_hot_standby(6, 4, 2), 1e-12)


def test_a_grid_with_warm_standby_agrees_with_its_simulation(tmp_path):
    tree = towers(5, 4, 2, dormancy=0.1)
    exact = solve(tmp_path, tree, show=["mttf"])
    simulated = solve(tmp_path, tree, show=["mttf"], simulate=True, histories=2000)
    for name in ["top_event", "mttf"]:
        assert exact[f"{name}_error"] == 0
        assert exact[name] == close(simulated[name], 0, 4 * simulated[f"{name}_error"])


FLAWS = {
    "none": ("no cooling", {}),
    "rate": ("tower 1 fan 0", {"failure_rate": 0.21}),
    "dormancy": ("tower 2 fan standby", {"dormancy": 0.31}),
    "phases": ("board 1", {"phases": 2}),
    "vote": ("tower 0", {"k": 1}),
    "order": ("tower 1", {"type": "PAND", "k": None}),
    "wiring": ("feed 0", {"inputs": ["board 0", "tower 0 fan 0", "tower 1 fan 1"]}),
    "draw": ("feed 1", {"type": "PDEP", "probability": 0.9}),
}


def flawed(name, change):
    tree = towers(3, 2, 2, dormancy=0.3)
    [element] = [one for one in tree["events"] + tree["gates"] if one["name"] == name]
    element.update(change)
    if element.get("k", 0) is None:
        del element["k"]
    return tree


@pytest.mark.parametrize("flaw", FLAWS)
def test_one_flaw_is_not_overlooked(flaw, tmp_path):
    tree = flawed(*FLAWS[flaw])
    result = solve(tmp_path, tree, show=["mttf"])
    plain = solve(tmp_path, tree, show=["mttf"], without=["STATE_REDUCTION"])
    for name in ["top_event", "top_event_min", "mttf"]:
        assert result[name] == close(plain[name], 1e-11)


def test_a_small_grid_against_brute_force(tmp_path):
    tree = towers(2, 2, 2, dormancy=0.3)
    _, most, mean = tree_oracle.DynamicTree(tree).solve(1, steps=50)
    result = solve(tmp_path, tree, show=["mttf"])
    assert (result["top_event"], result["mttf"]) == close((most, mean), 1e-7)


def test_an_upgrade_and_the_importance_single_out_one_fan(tmp_path):
    tree = towers(3, 2, 2, dormancy=0.3)
    result = solve(tmp_path, tree, "--details")
    shares = {row[0]: float(row[2]) for row in detail(result, "Importance")}
    assert len(shares) == len(tree["events"])
    for name in ["tower 0 fan 0", "tower 2 fan 1", "tower 1 fan standby", "board 1"]:
        perfect = solve(tmp_path, flawed(name, {"failure_rate": 0}), without=["STATE_REDUCTION"])
        assert shares[name] == close(1 - perfect["top_event"] / result["top_event"])
        option = {"label": "perfect", "events": [{"name": name, "failure_rate": 0}]}
        upgrades = [{"name": "fan", "options": [{"label": "as built"}, option]}]
        best = solve(tmp_path, {**tree, "upgrades": upgrades})
        assert best["top_event"] == close(perfect["top_event"], 1e-11)
