"""A simulator that logs each design that it runs."""

import steelyard
from steelyard import Design, Metric, Values


@steelyard.simulator(metrics={"error": Metric("mm", "min")}, seconds=0.1, at_once=1)
def gauge(design: Design) -> Values:
    """The error of a level gauge"""
    design.run(["sh", "-c", 'echo "$1" >> ran', "-", design.choices["gauge"]], time_limit=100)
    if design.choices["gauge"] == "float":
        raise steelyard.DesignFailed("it sticks")
    return {"error": 6000 / design.sum("price")}
