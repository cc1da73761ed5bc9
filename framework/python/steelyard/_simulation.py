"""One use of a simulator in a case: runs each design once, and keeps what came of it."""

import collections
import contextlib
import ctypes
import json
import math
import os
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from steelyard import _abi
from steelyard._instances import Instance, WrongReturn
from steelyard.batches import Batch
from steelyard.errors import CaseError, DesignFailed, Interrupted
from steelyard.fields import HostServices
from steelyard.simulators import FAILED, Design, Simulator

# The design's options, and then the earlier metrics that it reads.
Key = tuple[float, ...]
# The values of the user's metrics, or the reason why the design failed.
Outcome = list[float] | str
# Some millions of designs.
_LARGEST_JOURNAL_MIB = 128


class Simulation(Instance):
    def __init__(self, criterion: Simulator, host: HostServices, setup_address: int) -> None:
        super().__init__(criterion, host, setup_address)
        self._names = [name for name in criterion.metrics if name != FAILED]
        self._places = threading.Semaphore(criterion.at_once or 2**30)
        self._outcomes: dict[Key, Outcome] = {}
        # The host repeats a call that has failed, to find the scenario.
        self._errors: dict[Key, Exception] = {}
        self._design_locks: dict[Key, threading.Lock] = collections.defaultdict(threading.Lock)
        self._journal: Path | None = None
        setup = _abi.Setup.from_address(setup_address)
        setup.require(setup_address, len(self._names), -math.inf, 0)

    def open_journal(self, path_address: int) -> None:
        """It has a line of JSON for each design. One that is cut or damaged is passed over."""
        self._journal = Path(os.fsdecode(ctypes.string_at(path_address)))
        self._journal.touch()
        if self._journal.stat().st_size > _LARGEST_JOURNAL_MIB << 20:
            raise CaseError(
                f"{self._journal} is larger than the limit of {_LARGEST_JOURNAL_MIB} MiB"
            )
        for line in self._journal.read_bytes().splitlines():
            with contextlib.suppress(ValueError, TypeError, OverflowError, RecursionError):
                key, outcome = json.loads(line)
                self._outcomes[tuple(key)] = self._checked(outcome)

    def _checked(self, outcome: Any) -> Outcome:
        if isinstance(outcome, str):
            return outcome
        numbers = [float(number) for number in outcome]
        if len(numbers) != len(self._names) or any(map(math.isnan, numbers)):
            raise ValueError("this is no outcome of the simulator")
        return numbers

    def score(self, batch: Batch) -> Mapping[str, Any]:
        metrics = self.criterion.metrics
        worst = [-math.inf if metrics[one].direction == "max" else math.inf for one in self._names]
        rows = []
        for row in range(len(batch)):
            design = Design(batch, row, self.host.should_stop)
            inputs = (design.metric(name) for name in self.criterion.reads)
            outcome = self._outcome_of(design, (*batch.choices[row].tolist(), *inputs))
            if isinstance(outcome, str):
                choices = ", ".join(f"{name} = {label}" for name, label in design.choices.items())
                message = f"({choices}) is left unranked, and might have been the best: {outcome}"
                self.host.report(_abi.REPORT_UNEVALUATED, message)
            rows.append([*worst, 1] if isinstance(outcome, str) else [*outcome, 0])
        return dict(zip(metrics, zip(*rows)))

    def _outcome_of(self, design: Design, key: Key) -> Outcome:
        with self._one_at_a_time:
            own_lock = self._design_locks[key]
        with own_lock:
            if key in self._errors:
                raise self._errors[key]
            if key not in self._outcomes:
                try:
                    self._outcomes[key] = self._simulate(design)
                except Exception as error:
                    self._errors[key] = error
                    raise
                self._write_down(key)
            return self._outcomes[key]

    def _simulate(self, design: Design) -> Outcome:
        try:
            with self._places:
                if self.host.should_stop():
                    raise Interrupted
                returned = self.criterion.function(design, **self.settings)
        except DesignFailed as failure:
            return str(failure) or "it failed"
        values = self.by_metric(returned, self._names)
        numbers = []
        for name in self._names:
            try:
                numbers.append(float(values[name]))
            except (KeyError, TypeError, ValueError):
                raise WrongReturn(f"it returned {values.get(name)!r:.80} for {name}") from None
            if math.isnan(numbers[-1]):
                return f"it gave NaN for {name}"
        return numbers

    def _write_down(self, key: Key) -> None:
        if self._journal is None:
            return
        with self._one_at_a_time, self._journal.open("a") as journal:
            # The line break comes first, in case the last write was cut short.
            journal.write("\n" + json.dumps([key, self._outcomes[key]]))
