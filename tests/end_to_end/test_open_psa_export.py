"""Trees that are written in Open-PSA, solved again by SCRAM and by Steelyard."""

import math
from random import Random
from xml.etree import ElementTree

import pytest
import random_trees
import tree_oracle
from open_psa_support import A, B, C, model as tree_text
from support import REFERENCE, STUDIES, close, metric, needs_reference, run, shell, steelyard, write
from tree_support import tree_case

# SCRAM prints six digits.
DIGITS = 1e-5


def scram(model, time=1):
    """The probability of each top."""
    flags = ["--bdd", "--probability", "true", "--limit-order", 1, "--mission-time", time]
    report = ElementTree.fromstring(shell("scram", *flags, model))
    tops = report.iter("sum-of-products")
    return {top.get("name"): float(top.get("probability")) for top in tops}


def top_event(*arguments):
    return metric(run(*arguments)["scenarios"][0], "fault_tree.top_event")


def converted(tmp_path, tree):
    steelyard("convert", write(tmp_path / "case.json", tree_case(tree)), tmp_path / "out.xml")
    return tmp_path / "out.xml"


@pytest.mark.parametrize("seed", range(16))
def test_random_trees_against_every_state(seed, tmp_path):
    tree = random_trees.static_tree(Random(seed), coherent=seed % 4 == 0)
    chances = {event["name"]: event["probability"] for event in tree["events"]}
    expected = tree_oracle.probability(tree_oracle.failing_sets(tree), chances)
    model = converted(tmp_path, tree)
    assert scram(model) == {tree["top"]: close(expected, DIGITS)}
    assert top_event(model) == close(expected, 1e-12)


def test_lives_and_awkward_names(tmp_path):
    lives = {
        "a b": ({"failure_rate": 0.2}, -math.expm1(-0.4)),
        "a_b": ({"weibull": {"scale": 4, "shape": 3}}, -math.expm1(-1 / 8)),
        "A_B": ({"failure_rate": 0.5, "phases": 2}, 1 - 2 / math.e),
        "1.<Öl>--&\x01": ({"failure_rate": 0.1, "test_interval": 1.5}, -math.expm1(-0.05)),
    }
    tree = {
        "mission_time": 2,
        "gates": [{"name": "fault_tree", "type": "OR", "inputs": list(lives)}],
        "events": [{"name": name, **life} for name, (life, _) in lives.items()],
    }
    model = converted(tmp_path, tree)
    expected = 1 - math.prod(1 - chance for _, chance in lives.values())
    assert scram(model, 2) == {"fault_tree": close(expected, DIGITS)}
    events = {one.get("name"): one for one in ElementTree.parse(model).iter("define-basic-event")}
    assert events["a_b"].find("Weibull") is not None
    assert "1.<Öl>--& " in [one.findtext("label") for one in events.values()]


@pytest.mark.parametrize(
    "upkeep, tag",
    [
        ({"repair_rate": 2}, "GLM"),
        ({"test_interval": 0.5}, "periodic-test"),
        ({"test_interval": 0.5, "first_test": 0.125}, "periodic-test"),
        ({"test_interval": 0.5, "first_test": 0.125, "repair_rate": 2}, "periodic-test"),
        ({"test_interval": 0.5, "repair_rate": 0.3}, "periodic-test"),
    ],
)
def test_tests_and_repairs_stay_formulas_of_the_time(upkeep, tag, tmp_path):
    model = converted(tmp_path, {"events": [{"name": "a", "failure_rate": 0.3, **upkeep}]})
    assert ElementTree.parse(model).find(f".//define-basic-event/{tag}") is not None
    # Before any test, at the instant of one, and long after the mission that was exported.
    for time in [0.1, 1, 7.3]:
        shown = ["--set=show=fault_tree.average", f"--set=model.fault_tree.mission_time={time}"]
        [original], [again] = (run(f, *shown)["scenarios"] for f in [tmp_path / "case.json", model])
        assert again["metrics"] == close(original["metrics"], 1e-12)
        expected = metric(original, "fault_tree.top_event")
        assert scram(model, time) == {"top": close(expected, DIGITS)}


def test_a_chance_at_the_start_is_kept_and_an_imperfect_test_is_a_probability(tmp_path):
    formulas = {
        "a": ("GLM", [0.1, 0.3, 2]),
        "b": ("periodic-test", [0.3, 0.1, 2, 0.5, 0.2, 0.01, 0.05, 1, 0.9, 0.02]),
    }
    events = "".join(
        f'<define-basic-event name="{name}"><{tag}>'
        + "".join(f'<float value="{value}"/>' for value in values)
        + f"<system-mission-time/></{tag}></define-basic-event>"
        for name, (tag, values) in formulas.items()
    )
    source = write(
        tmp_path / "in.xml",
        f'<opsa-mef><define-fault-tree name="t"><define-gate name="top"><and>{A}{B}</and>'
        f"</define-gate>{events}</define-fault-tree></opsa-mef>",
    )
    model = converted(tmp_path, {"files": [str(source)]})
    written = ElementTree.parse(model).iter("define-basic-event")
    assert {event.get("name"): event[0].tag for event in written} == {"a": "GLM", "b": "float"}
    expected = top_event(tmp_path / "case.json")
    assert top_event(model, "--mission-time", 1) == close(expected, 1e-12)
    assert scram(model) == {"top": close(expected, DIGITS)}


def test_repeats_constants_and_several_tops(tmp_path):
    a, b, house = '<event name="a"/>', '<event name="b"/>', '<event name="on"/>'
    gates = {
        "twice": (f'<atleast min="2">{a}{a}{b}</atleast>', 0.1),
        "odd": (f"<xor>{a}{b}{a}</xor>", 0.2),
        "few": (f'<cardinality min="0" max="1">{a}{b}</cardinality>', 0.98),
        "housed": (f"<and>{a}{house}</and>", 0.1),
    }
    source = write(
        tmp_path / "in.xml",
        '<opsa-mef><define-fault-tree name="t">'
        + "".join(f'<define-gate name="{k}">{v[0]}</define-gate>' for k, v in gates.items())
        + '<define-house-event name="on"><constant value="true"/></define-house-event>'
        '<define-basic-event name="a"><float value="0.1"/></define-basic-event>'
        '<define-basic-event name="b"><float value="0.2"/></define-basic-event>'
        "</define-fault-tree></opsa-mef>",
    )
    steelyard("convert", source, tmp_path / "out.xml")
    [ours], theirs = run(tmp_path / "out.xml")["scenarios"], scram(tmp_path / "out.xml")
    for name, (_, expected) in gates.items():
        assert metric(ours, f"fault_tree.gate[{name}]") == close(expected)
        # SCRAM 0.16.2 gives 0.2 for this one, though two of a, a and b fail just when a does.
        assert name == "twice" or theirs[name] == close(expected, DIGITS)


def test_a_delete_term_stays_in_force(tmp_path):
    never_both = (
        f"<define-substitution name='apart'><hypothesis><and>{A}{C}</and></hypothesis>"
        "<target><constant value='false'/></target></define-substitution>"
    )
    source = write(tmp_path / "in.xml", tree_text(f"<or>{A}{B}</or>", never_both))
    steelyard("convert", source, tmp_path / "out.xml")
    expected = 1 - 0.9 * 0.8 - 0.1 * 0.3
    assert scram(tmp_path / "out.xml") == {"top_with_substitutions": close(expected, DIGITS)}
    assert top_event(tmp_path / "out.xml") == close(expected)


def test_a_top_that_is_an_event(tmp_path):
    model = converted(tmp_path, {"events": [{"name": "a", "probability": 0.25}]})
    assert scram(model) == {"top": 0.25}


def test_scram_confirms_the_winner_of_a_search(tmp_path):
    case = STUDIES / "tank_overfill/upgrades.txtpb"
    result = run(case, f"--export=open_psa={tmp_path / 'best.xml'}")
    time = result["provenance"]["case"]["model"]["fault_tree"].get("mission_time", 8760)
    [theirs] = scram(tmp_path / "best.xml", time).values()
    assert theirs == close(metric(result["scenarios"][0], "fault_tree.top_event"), DIGITS)


def test_a_dynamic_tree_is_refused_at_its_gate(tmp_path):
    source = write(tmp_path / "a.dft", "toplevel T;\nT pand A B; A lambda=1; B lambda=1;")
    refusal = steelyard("convert", source, tmp_path / "a.xml", status=2).stderr
    assert 'a.dft:2:1: "T" is dynamic' in refusal
    assert not (tmp_path / "a.xml").exists()


@needs_reference
@pytest.mark.parametrize("name", ["baobab1", "chinese", "das9601"])
def test_public_trees_keep_their_value(name, tmp_path):
    source = REFERENCE / f"fault-trees/open-psa/aralia/{name}.xml"
    steelyard("convert", source, tmp_path / "out.xml")
    assert top_event(tmp_path / "out.xml") == close(top_event(source), 1e-12)
