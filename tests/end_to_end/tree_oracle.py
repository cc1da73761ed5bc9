"""Fault trees by brute force, straight from their definitions and with no reduction at all.

A tree is the JSON form of the fault_tree model.
"""

import itertools
import math
from functools import cache

import numpy as np

NO_OUTPUT = {"FDEP", "PDEP", "SEQ", "MUTEX"}


def static_gate(gate, values):
    count = sum(values)
    if gate["type"] in ("NOT", "XOR"):
        return count % 2 == (gate["type"] == "XOR")
    return count >= {"OR": 1, "AND": len(values), "VOTE": gate.get("k")}[gate["type"]]


def failing_sets(tree):
    """Every set of events that fails a static tree. Gates come after their inputs."""
    names = [event["name"] for event in tree["events"]]
    for bits in itertools.product([False, True], repeat=len(names)):
        value = dict(zip(names, bits))
        for gate in tree["gates"]:
            value[gate["name"]] = static_gate(gate, [value[name] for name in gate["inputs"]])
        if value[tree["top"]]:
            yield frozenset(name for name in names if value[name])


def probability(sets, chances):
    return math.fsum(
        math.prod(p if name in failed else 1 - p for name, p in chances.items()) for failed in sets
    )


def minimal(sets):
    return [one for one in sets if not any(other < one for other in sets)]


class DynamicTree:
    """A state is (failed, fail-safe, stages, input in use, claimed, awake, pending, acted)."""

    def __init__(self, tree):
        self.top = tree["top"]
        self.events = {event["name"]: event for event in tree["events"]}
        self.gates = [gate for gate in tree["gates"] if gate["type"] not in NO_OUTPUT]
        self.spares = [gate for gate in self.gates if gate["type"] == "SPARE"]
        self.dependencies = [gate for gate in tree["gates"] if gate["type"].endswith("DEP")]
        self.restrictions = [gate for gate in tree["gates"] if gate["type"] in ("SEQ", "MUTEX")]
        self.module = {name: frozenset([name]) for name in self.events}
        for gate in self.gates:
            parts = [] if gate["type"] == "SPARE" else gate["inputs"]
            joined = frozenset([gate["name"]]).union(*(self.module[name] for name in parts))
            self.module.update({name: joined for name in joined})
        self.sleepers = {self.module[name] for gate in self.spares for name in gate["inputs"]}
        self.sleepers.discard(self.module[self.top])
        self.outcomes = cache(self.outcomes)

    def is_awake(self, name, awake):
        return self.module[name] not in self.sleepers or self.module[name] in awake

    def fail(self, state, names):
        """None if a restriction forbids it."""
        before, safe, stages, in_use, claimed, awake, pending, acted = state
        failed, safe, claimed, awake = set(before) | names, set(safe), set(claimed), set(awake)
        in_use = dict(in_use)
        for gate in self.gates:
            name, inputs = gate["name"], gate["inputs"]
            down = [one in failed for one in inputs]
            together = sum(one in failed and one not in before for one in inputs)
            if name in failed or name in safe:
                continue
            if gate["type"] in ("PAND", "POR"):
                wrong = down != sorted(down, reverse=True)
                if gate["type"] == "POR":
                    wrong = any(down) and not down[0]
                if wrong or (gate.get("exclusive") and together > 1):
                    safe.add(name)
                elif all(down) if gate["type"] == "PAND" else down[0]:
                    failed.add(name)
            elif gate["type"] != "SPARE":
                failed |= {name} if static_gate(gate, down) else set()
            elif in_use[name] in failed:
                later = inputs[inputs.index(in_use[name]) + 1 :]
                free = [one for one in later if one not in failed and one not in claimed]
                if free:
                    in_use[name] = free[0]
                    claimed.add(free[0])
                else:
                    failed.add(name)
        for restriction in self.restrictions:
            down = [one in failed for one in restriction["inputs"]]
            if sum(down) > 1 if restriction["type"] == "MUTEX" else down != sorted(down)[::-1]:
                return None
        for _, (name, used) in itertools.product(self.spares, in_use.items()):
            if name not in failed and self.is_awake(name, awake):
                awake.add(self.module[used])
        parts = failed, safe, stages, in_use.items(), claimed, awake, pending - failed, acted
        return tuple(map(frozenset, parts))

    @staticmethod
    def mixed(branches):
        """All ways to choose in each of some (probability, distributions)."""
        return frozenset(
            tuple((state, p * q) for (p, _), one in zip(branches, picks) for state, q in one)
            for picks in itertools.product(*(options for _, options in branches))
        )

    def outcomes(self, state):
        """The distributions over the states in which time passes, one for each way to choose."""
        failed, *middle, pending, acted = state
        if self.top in failed:
            return frozenset([(("top", 1.0),)])
        for gate in self.dependencies:
            if gate["inputs"][0] in failed and gate["name"] not in acted:
                p, done = gate.get("probability", 1), acted | {gate["name"]}
                hit = (failed, *middle, (pending | set(gate["inputs"][1:])) - failed, done)
                branches = [(p, hit), (1 - p, (failed, *middle, pending, done))]
                return self.mixed([(q, self.outcomes(one)) for q, one in branches if q > 0])
        after = [one for name in pending if (one := self.fail(state, {name}))]
        return frozenset().union(*map(self.outcomes, after)) or frozenset([((state, 1.0),)])

    def start(self):
        none = frozenset()
        in_use = frozenset((gate["name"], gate["inputs"][0]) for gate in self.spares)
        blank = (none, none, none, in_use, frozenset(used for _, used in in_use), none, none, none)
        chances = {
            name: one["probability"] for name, one in self.events.items() if "probability" in one
        }
        branches = []
        for bits in itertools.product([False, True], repeat=len(chances)):
            down = {name for name, bit in zip(chances, bits) if bit}
            branches.append((probability([down], chances), self.outcomes(self.fail(blank, down))))
        return self.mixed(branches)

    def moves(self, state):
        failed, safe, stages, *rest = state
        for name, event in self.events.items():
            speed = 1 if self.is_awake(name, state[5]) else event.get("dormancy", 1)
            rate = speed * event.get("failure_rate", 0)
            stage = sum(owner == name for owner, _ in stages)
            if name in failed or rate == 0:
                continue
            if stage + 1 < event.get("phases", 1):
                yield rate, self.outcomes((failed, safe, stages | {(name, stage)}, *rest))
            elif after := self.fail(state, {name}):
                yield rate, self.outcomes(after)

    def solve(self, time, steps=200):
        """The least and the greatest probability at `time`, and the least mean time."""
        moves, start = {"top": []}, self.start()
        todo = [state for one in start for state, _ in one]
        while todo:
            if (state := todo.pop()) not in moves:
                moves[state] = list(self.moves(state))
                todo += [to for _, options in moves[state] for one in options for to, _ in one]
        index = {state: i for i, state in enumerate(moves)}
        sources, rates, firsts, entries, count = [], [], [], [], 0
        for state in moves:
            for rate, options in [(0, start)] if state == "top" else moves[state]:
                sources.append(index[state])
                rates.append(rate)
                firsts.append(count)
                for one in options:
                    entries += [(count, index[to], p) for to, p in one]
                    count += 1
        rows, targets, weights = map(np.array, zip(*entries))
        sources, rates = np.array(sources), np.array(rates)

        def extreme(pick):
            def reached(v):
                return pick.reduceat(np.bincount(rows, weights * v[targets]), firsts)

            def slope(v):
                return np.bincount(sources, rates * (reached(v) - v[sources]), len(v))

            v, h = np.eye(1, len(index))[0], time / steps
            for _ in range(steps):
                a = slope(v)
                b = slope(v + h / 2 * a)
                c = slope(v + h / 2 * b)
                v = v + h / 6 * (a + 2 * b + 2 * c + slope(v + h * c))
            return reached(v)[0]

        def least_mean(options):
            return min(sum(p * mean(to) for to, p in one) for one in options)

        @cache
        def mean(state):
            if state == "top" or not moves[state]:
                return 0 if state == "top" else math.inf
            total = sum(rate for rate, _ in moves[state])
            return (1 + sum(rate * least_mean(options) for rate, options in moves[state])) / total

        return extreme(np.minimum), extreme(np.maximum), least_mean(start)
