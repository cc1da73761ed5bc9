"""DFTCalc's largest fault-tolerant processor, which is exact only by its symmetry."""

from support import REFERENCE, close, metric, needs_reference, run

pytestmark = needs_reference


def test_ftpp_large():
    [scenario] = run(REFERENCE / "checks/hard-trees/ftpp_large.txtpb")["scenarios"]
    # DFTCalc gives five digits.
    assert metric(scenario, "fault_tree.top_event") == close(0.0030616, 0, 5e-8)
    assert metric(scenario, "fault_tree.top_event_error") == 0
