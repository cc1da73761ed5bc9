"""The public decision matrices, against the values that other libraries give."""

import json

import pytest

from support import REFERENCE, by_name, close, needs_reference, result_of, steelyard, weights

pytestmark = needs_reference
FOLDER = REFERENCE / "ranking"
WEIGHTINGS = {
    "entropy_sum": "entropy",
    "entropy_minmax": "entropy_minmax",
    "critic": "critic",
    "std_minmax": "standard_deviation",
    "equal": "equal",
}
METHODS = {"wsm": "weighted_sum", "wpm": "weighted_product", "promethee2": "promethee"}


@pytest.fixture(scope="module")
def expected():
    return json.loads((FOLDER / "expected.json").read_text())


def joined(values):
    return ",".join(map(str, values))


def command(case):
    costs = [
        name for name, direction in zip(case["criteria"], case["directions"]) if direction == "min"
    ]
    return [
        "rank",
        FOLDER / case["file"],
        "--max",
        "*",
        *(["--min", joined(costs)] if costs else []),
    ]


def method_flags(name, parameters):
    method, _, variant = name.partition("_")
    flags = ["--method", METHODS.get(method, method)]
    if name == "vikor_custom":
        return [*flags, "--vikor-v", parameters[name]["v"]]
    if name == "promethee2_custom":
        return [
            *flags,
            "--indifference",
            joined(parameters[name]["q"]),
            "--preference",
            joined(parameters[name]["p"]),
        ]
    return flags + (["--normalization", variant] if variant not in ("", "usual") else [])


def test_weights(expected):
    checked = 0
    for case in expected["cases"].values():
        for name in set(case["weights"]) & set(WEIGHTINGS):
            arguments = [*command(case), "--weights", WEIGHTINGS[name]]
            if "undefined" in case["weights"][name]:
                steelyard(*arguments, status=2)
            else:
                assert weights(result_of(*arguments)) == close(
                    case["weights"][name]["values"], 0, expected["tolerance"]
                )
            checked += 1
    assert checked == 32


def test_scores_and_ranks(expected):
    checked = 0
    for case in expected["cases"].values():
        for weighting, methods in case["scores"].items():
            for name, values in methods.items():
                arguments = [
                    *command(case),
                    "--weights",
                    WEIGHTINGS.get(weighting) or joined(case["given_weights"]),
                    *method_flags(name, case["parameters"]),
                ]
                checked += 1
                if "undefined" in values:
                    assert "cannot take" in steelyard(*arguments, status=2).stderr
                    continue
                scenarios = by_name(result_of(*arguments))
                found = [scenarios[row] for row in case["alternatives"]]
                assert [one["score"] for one in found] == close(
                    values["scores"], 0, expected["tolerance"]
                ), arguments
                assert [one["rank"] for one in found] == values["ranks"], arguments
    assert checked > 200


def test_pairwise_comparisons(expected):
    for case in expected["pairwise"].values():
        path = FOLDER / case["file"]
        result = result_of("rank", path, "--max", "*", "--weights", f"ahp={path}")
        assert weights(result) == close(
            case["weights"]["ahp_eigenvector"]["values"], 0, expected["tolerance"]
        )
        assert result["ranking"]["consistency_ratio"] == close(
            case["consistency_ratio"], 0, expected["tolerance"]
        )
