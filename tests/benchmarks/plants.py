"""Generated plants. Their data is illustrative."""

from random import Random

from measure import Json

METERS: list[Json] = [
    {
        "name": name,
        "price": price,
        "precision": precision,
        "failure_rate": rate,
        "repair_rate": 1,
        "repair_cost": price / 5,
    }
    for name, price, precision, rate in [
        ("good", 350, 0.015, 0.3),
        ("fair", 250, 0.025, 0.6),
        ("poor", 200, 0.03, 0.7),
    ]
]


def chain(stream_count: int, seed: int = 1) -> list[Json]:
    """Units in a row, with recycles and bypasses over up to four units, feeds and products."""
    random = Random(seed)
    units = stream_count // 2
    flows = [100.0] * (units + 1)
    extras = []
    for _ in range(stream_count - units - 1):
        kind, first = random.choice(["recycle", "bypass", "feed", "product"]), random.randrange(
            1, units
        )
        last, flow = min(first + random.randint(1, 4), units), random.uniform(2, 12)
        # The main stream from unit i to unit i + 1 makes up for it, so that every unit balances.
        ends, affected, change = {
            "recycle": ((last, first), range(first, last), flow),
            "bypass": ((first, last), range(first, last), -flow),
            "feed": ((0, first), range(first, units + 1), flow),
            "product": ((first, 0), range(0, first), flow),
        }[kind]
        extras.append((*ends, flow))
        for i in affected:
            flows[i] += change
    main = [(i, (i + 1) % (units + 1), flow) for i, flow in enumerate(flows)]
    return [
        {"name": f"s{i}", "from": f"U{a}" if a else "", "to": f"U{b}" if b else "", "flow": flow}
        for i, (a, b, flow) in enumerate(main + extras)
    ]


def model(stream_count: int, seed: int = 1) -> Json:
    return {
        "instrumentation": {
            "time_unit": "YEAR",
            "life": 5,
            "interest_rate": 0.03,
            "sensor_types": METERS,
            "streams": chain(stream_count, seed),
            "sites": [{"every_stream": True}],
        }
    }


def evaluation(stream_count: int) -> Json:
    """One design, with meters on four streams in five."""
    random = Random(1)
    choices = [
        {"decision": f"s{i}", "option": random.choice(METERS)["name"]}
        for i in range(stream_count)
        if random.random() < 0.8
    ]
    return {
        "model": model(stream_count),
        "criteria": [{"availability": {}}, {"precision": {}}, {"redundancy": {}}],
        "scenarios": [{"name": "one", "choose": choices}],
    }


def design(stream_count: int, seed: int = 1) -> Json:
    """The most available meters for 60 % of what the best everywhere would cost."""
    return {
        "model": model(stream_count, seed),
        "criteria": [{"availability": {}}, {"cost": {}}, {"precision": {"streams": ["s0"]}}],
        "objectives": [{"metric": "availability.unavailability"}],
        "constraints": [
            {"metric": "cost.life_cycle", "max": 256 * stream_count},
            {"metric": "precision.worst", "max": 0.015},
        ],
        "optimizer": {"branch_and_bound": {}},
    }


def watched_tree(shared: bool, causes: int = 60) -> Json:
    """A watched OR gate for every five causes. If `shared`, a cause is under about three."""
    random, sensors = Random(1), causes // 5
    gates = [
        {
            "name": f"g{i}",
            "type": "OR",
            "inputs": [
                f"c{j}"
                for j in range(causes)
                if j % sensors == i or (shared and random.random() < 0.15)
            ],
        }
        for i in range(sensors)
    ]
    return {
        "model": {
            "instrumentation": {
                "life": 1,
                "sensor_types": [
                    {"name": "sensor", "failure_rate": 0.2, "false_alarm_ratio": 0.25}
                ],
                "fault_tree": {
                    "gates": [
                        *gates,
                        {"name": "top", "type": "OR", "inputs": [gate["name"] for gate in gates]},
                    ],
                    "events": [
                        {"name": f"c{j}", "probability": 0.02, "severity": 1} for j in range(causes)
                    ],
                },
                "sites": [
                    {"name": f"S{i}", "watches": f"g{i}", "required": True} for i in range(sensors)
                ],
            }
        },
        "criteria": [{"diagnosis_uncertainty": {}}, {"risk": {"inspection_cost": 1}}],
        "scenarios": [{"name": "all"}],
    }
