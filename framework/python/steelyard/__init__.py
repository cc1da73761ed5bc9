"""Multi-criteria decisions about plant reliability, in this process.

    result = steelyard.run("plant.txtpb", set={"constraints[0].max": 4000})
    result.to_frame()

`run`, `rank` and `fit` do what the commands of those names do. `evaluate` scores designs that you
choose. `criterion` and `simulator` make a criterion of a function.
The guides are docs/python.md and docs/criteria.md.
"""

from steelyard._version import VERSION as __version__
from steelyard.batches import Batch, Region
from steelyard.criteria import Bounds, Criterion, Metric, Values, criterion
from steelyard.errors import (
    CaseError,
    DesignFailed,
    Failure,
    Interrupted,
    Mistake,
    SteelyardWarning,
)
from steelyard.evaluation import Evaluator, evaluate
from steelyard.fields import Field
from steelyard.results import Fits, Result
from steelyard.settings import Setting
from steelyard.simulators import Design, simulator
from steelyard.studies import run
from steelyard.tables import fit, rank

__all__ = [
    "Batch",
    "Bounds",
    "CaseError",
    "Criterion",
    "Design",
    "DesignFailed",
    "Evaluator",
    "Failure",
    "Field",
    "Fits",
    "Interrupted",
    "Metric",
    "Mistake",
    "Region",
    "Result",
    "Setting",
    "SteelyardWarning",
    "Values",
    "__version__",
    "criterion",
    "evaluate",
    "fit",
    "rank",
    "run",
    "simulator",
]
