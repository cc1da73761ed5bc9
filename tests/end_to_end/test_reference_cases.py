"""The case files that define the format must run as they are written."""

from support import REFERENCE, by_name, close, front, metric, needs_reference, run, weights

pytestmark = needs_reference
CASES = REFERENCE / "cases"


def test_turbine():
    result = run(CASES / "turbine.txtpb")
    assert [one["name"] for one in result["scenarios"]] == ["2", "1", "4", "3"]
    assert [one["score"] for one in result["scenarios"]] == close(
        [0.19305108, 0.27511999, 0.85588224, 0.98914187], 1e-7
    )
    assert weights(result) == close([0.075897031, 0.74598160, 0.17812137], 1e-7)


def test_redundancy():
    [best] = run(CASES / "redundancy.txtpb")["scenarios"]
    assert [
        metric(best, name) for name in ["cost.purchase", "reliability.mttf", "reliability.mission"]
    ] == close([14, 3600, 0.89160758], 1e-8)


def test_ammonia():
    result = run(CASES / "ammonia-10.txtpb")
    assert result["search"]["status"] == "OPTIMAL"
    for name, availability, cost in [
        ("design-1", 0.99987643, 6435.017),
        ("published", 0.99892583, 6297.564),
    ]:
        assert metric(by_name(result)[name], "availability.system") == close(availability, 0, 5e-9)
        assert metric(by_name(result)[name], "cost.life_cycle") == close(cost, 0, 5e-4)


def test_options():
    result = run(CASES / "options.txtpb")
    assert (result["search"]["status"], front(result)) == (
        "OPTIMAL",
        [(5200, 70), (7700, 52), (9000, 43)],
    )
