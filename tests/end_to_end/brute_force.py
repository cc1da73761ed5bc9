"""The criteria straight from their definitions, for plants small enough to list every state."""

import itertools
import math
from collections import defaultdict
from fractions import Fraction
from functools import cache

import numpy


def outcomes(probabilities):
    """Each subset of the keys, with the chance that exactly these happen."""
    choices = [
        [(None, 1 - p), (key, p)] if 0 < p < 1 else [(key if p else None, 1)]
        for key, p in probabilities.items()
    ]
    for combination in itertools.product(*choices):
        yield ({key for key, _ in combination} - {None}), math.prod(p for _, p in combination)


def repaired(kind, online, spares):
    """Down probability, repairs and replacements, from the table of Lai et al."""
    states = list(itertools.product(range(online + 1), range(spares + 1)))
    rates = numpy.zeros((len(states), len(states)))
    for at, (i, j) in enumerate(states):
        for enabled, after, rate in [
            (i < online, (i + 1, j), (online - i) * kind["failure_rate"]),
            (i > 0 and j < spares, (i - 1, j + 1), kind["replacement_rate"]),
            (i > 0 and j == spares, (i - 1, j), kind["repair_rate"]),
            (i == 0 and j > 0, (0, j - 1), kind["repair_rate"]),
        ]:
            if enabled:
                rates[at, states.index(after)] += rate
                rates[at, at] -= rate
    rates[:, 0] = 1
    p = dict(zip(states, numpy.linalg.solve(rates.T, numpy.eye(len(states))[0])))
    swapping = sum(p[i, j] for i, j in states if i > 0 and j < spares)
    return (
        sum(p[online, j] for j in range(spares + 1)),
        kind["repair_rate"] * (1 - p[0, 0] - swapping),
        kind["replacement_rate"] * swapping,
    )


def transient(start, steps, time):
    """Uniformisation; steps(state) lists (rate, next state)."""
    steps, known, open_states = cache(steps), {start}, [start]
    while open_states:
        fresh = {after for _, after in steps(open_states.pop())} - known
        known |= fresh
        open_states += fresh
    index = {state: i for i, state in enumerate(known)}
    source, target, rate = map(
        numpy.array,
        zip(*[(index[state], index[after], r) for state in known for r, after in steps(state)]),
    )
    leaving = numpy.bincount(source, rate, len(known))
    fastest = leaving.max()
    now, total = numpy.eye(1, len(known), index[start])[0], 0
    weight = math.exp(-fastest * time)
    for jump in range(1, int(3 * fastest * time) + 40):
        total = total + weight * now
        now = (
            now + (numpy.bincount(target, rate * now[source], len(known)) - leaving * now) / fastest
        )
        weight *= fastest * time / jump
    return {state: total[i] for state, i in index.items()}


def failure_rate_with(kind, online, left):
    return min(online, left) * kind["failure_rate"]


def sensors_left(kind, online, spares, time):
    return transient(
        online + spares,
        lambda left: [(failure_rate_with(kind, online, left), left - 1)] * (left > 0),
        time,
    )


def down(kind, online, spares, life):
    if "repair_rate" in kind:
        return repaired(kind, online, spares)[0]
    return sensors_left(kind, online, spares, life)[0]


def maintenance(kind, online, spares, life, interest):
    def spent_by(time):
        if "repair_rate" in kind:
            _, repairs, swaps = repaired(kind, online, spares)
            return time * (repairs * kind["repair_cost"] + swaps * kind["replacement_cost"])
        return kind["replacement_cost"] * sum(
            p * min(spares, online + spares - left)
            for left, p in sensors_left(kind, online, spares, time).items()
        )

    return sum(
        (spent_by(min(year + 1, life)) - spent_by(year)) / (1 + interest) ** year
        for year in range(math.ceil(life))
    )


class Network:
    def __init__(self, streams):
        self.names = [stream["name"] for stream in streams]
        self.ends = {stream["name"]: (stream["from"], stream["to"]) for stream in streams}
        units = sorted({unit for ends in self.ends.values() for unit in ends})
        self.incidence = numpy.array(
            [[(b == unit) - (a == unit) for a, b in self.ends.values()] for unit in units], float
        )

    def estimable(self, stream, blind):
        reached = {self.ends[stream][0]}
        for _ in blind:
            reached.update(
                *(self.ends[other] for other in blind - {stream} if reached & set(self.ends[other]))
            )
        return stream not in blind or self.ends[stream][1] not in reached

    def unavailability(self, stream, blind_chances):
        return sum(p for blind, p in outcomes(blind_chances) if not self.estimable(stream, blind))

    def degree(self, stream, sensors):
        return min(
            (
                sum(sensors[name] for name in blind) - 1
                for blind, _ in outcomes({name: 0.5 if n else 1 for name, n in sensors.items()})
                if not self.estimable(stream, blind)
            ),
            default=math.inf,
        )

    def deviation(self, stream, weights):
        if not self.estimable(stream, {name for name, w in weights.items() if w == 0}):
            return math.inf
        _, values, rows = numpy.linalg.svd(self.incidence)
        cycles = rows[sum(values > 1e-9) :].T
        cycles[abs(cycles) < 1e-12] = 0
        if cycles.size == 0:
            return 0.0
        scaled = numpy.sqrt([weights[name] for name in self.names])[:, None] * cycles
        return numpy.linalg.norm(cycles[self.names.index(stream)] @ numpy.linalg.pinv(scaled, 1e-9))

    def survival(self, required, blind_chances):
        return sum(
            p
            for blind, p in outcomes(blind_chances)
            if all(self.estimable(stream, blind) for stream in required)
        )

    def mttf(self, required, groups):
        """`groups` maps a measured stream to (type, on line, spares)."""

        @cache
        def remaining(left):
            blind = set(self.names) - {name for name, count in zip(groups, left) if count}
            if not all(self.estimable(stream, blind) for stream in required):
                return Fraction(0)
            rates = [
                Fraction(failure_rate_with(kind, online, count))
                for (kind, online, _), count in zip(groups.values(), left)
            ]
            if not any(rates):
                return math.inf
            return (
                1
                + sum(
                    rate * remaining((*left[:i], left[i] - 1, *left[i + 1 :]))
                    for i, rate in enumerate(rates)
                    if rate
                )
            ) / sum(rates)

        return float(remaining(tuple(online + spares for _, online, spares in groups.values())))


class WatchedTree:
    """`sites` lists (node, type, on line, spares)."""

    def __init__(self, tree, sites, life):
        self.tree, self.sites, self.life = tree, sites, life
        self.causes = {event["name"]: event["probability"] for event in tree["events"]}
        self.missed = [down(kind, online, spares, life) for _, kind, online, spares in sites]
        self.false = [
            1 - (1 - kind["false_alarm_ratio"] * down(kind, 1, 0, life)) ** online
            for _, kind, online, _ in sites
        ]

    @staticmethod
    def need(gate):
        return {"OR": 1, "AND": len(gate["inputs"])}.get(gate["type"]) or gate["k"]

    def responding(self, causes):
        occurred = set(causes)
        for gate in self.tree["gates"]:
            if len(occurred & set(gate["inputs"])) >= self.need(gate):
                occurred.add(gate["name"])
        return [site[0] in occurred for site in self.sites]

    def risk(self, all_idle):
        severity = {event["name"]: event["severity"] for event in self.tree["events"]}
        missed = false = 0
        for causes, p in outcomes(self.causes):
            responds = self.responding(causes)
            idle = [f for f, on in zip(self.false, responds) if not on]
            missed += (
                p
                * sum(map(severity.get, causes))
                * math.prod(m for m, on in zip(self.missed, responds) if on)
            )
            false += p * (
                math.prod(idle) * bool(idle) if all_idle else 1 - math.prod(1 - f for f in idle)
            )
        return missed, false

    def uncertainty(self, noisy):
        joint = defaultdict(list)
        for causes, p in outcomes(self.causes):
            chances = {
                i: (1 - self.missed[i] if on else self.false[i]) if noisy else int(on)
                for i, on in enumerate(self.responding(causes))
            }
            for alarms, q in outcomes(chances):
                joint[frozenset(alarms)].append((causes, p * q))
        total = {y: sum(p for _, p in states) for y, states in joint.items()}
        entropy = sum(p * math.log2(total[y] / p) for y, states in joint.items() for _, p in states)
        variance = ui = 0
        for cause in self.causes:
            j = {
                y: sum(p for causes, p in states if cause in causes) for y, states in joint.items()
            }
            variance += sum(j[y] * (1 - j[y] / total[y]) for y in j)
            mean = sum(total[y] * j[y] for y in j)
            ui += 1 / max(sum(total[y] * (j[y] - mean) ** 2 for y in j), 1e-300)
        return entropy, variance, 1 / ui

    def top_event(self, literal):
        def steps(state):
            if state == "top":
                return []
            pending, left, passed, fired = state
            moves = [
                (
                    failure_rate_with(kind, online, left[i]),
                    (pending, (*left[:i], left[i] - 1, *left[i + 1 :]), passed, fired),
                )
                for i, (_, kind, online, _) in enumerate(self.sites)
                if left[i] and "repair_rate" not in kind
            ]
            chances = {
                i: self.missed[i] if "repair_rate" in site[1] else int(left[i] == 0)
                for i, site in enumerate(self.sites)
            }
            for cause, (are_down, p) in itertools.product(pending, outcomes(chances)):
                shut = {site[0] for i, site in enumerate(self.sites) if i not in are_down}
                passing, now_fired = {cause} - shut, set(fired)
                for gate in self.tree["gates"]:
                    inputs = set(gate["inputs"])
                    if (
                        passing & inputs
                        and len((passed | passing) & inputs) >= self.need(gate)
                        and gate["name"] not in fired
                    ):
                        passing |= {gate["name"]} - shut
                        now_fired |= {gate["name"]} if literal else set()
                after = (pending - {cause}, left, passed | passing, frozenset(now_fired))
                moves.append(
                    (
                        -p * math.log1p(-self.causes[cause]) / self.life,
                        "top" if self.tree["top"] in passing else after,
                    )
                )
            return moves

        start = (
            frozenset(self.causes),
            tuple(n + s for _, _, n, s in self.sites),
            frozenset(),
            frozenset(),
        )
        return transient(start, steps, self.life).get("top", 0.0)
