"""A criterion in Python. docs/criteria.md shows how to read the model and offer bounds."""

from typing import Annotated

import steelyard
from steelyard import Batch, Metric, Setting, Values


# The function's name is the criterion's, and its arguments after the first are its settings.
@steelyard.criterion(metrics={"value": Metric("m2", "min", "The sum with its margin")})
def my_plugin(
    batch: Batch,
    attribute: str,
    margin: Annotated[float, Setting("An allowance on top, as a share", min=0, max=10)] = 0.2,
) -> Values:
    """Adds up an attribute"""
    # A numpy array, with one number for each design of the batch.
    total = batch.sum(attribute)
    return {"value": (1 + margin) * total}
