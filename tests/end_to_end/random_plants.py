"""Small seeded plants for the instrumentation model, as JSON."""

from support import listed

GATE_TYPES = ["OR", "OR", "AND", "VOTE"]


def sensor_types(random):
    return [
        {
            "name": name,
            "price": random.randint(1, 9),
            "precision": random.uniform(0.005, 0.05),
            "failure_rate": random.uniform(0.1, 0.8),
            "false_alarm_ratio": random.uniform(0, 0.9),
            "replacement_cost": random.uniform(0, 2),
            **repair,
        }
        for name, repair in [
            ("plain", {}),
            (
                "mended",
                {
                    "repair_rate": random.uniform(0.5, 3),
                    "repair_cost": random.uniform(0, 3),
                    "replacement_rate": random.uniform(2, 50),
                },
            ),
        ]
    ]


def streams(random, count):
    """Any multigraph: parallel streams, loops, bridges and separate plants all turn up."""
    units = ["", *"ABCDEF"[: random.randint(2, 6)]]
    ends = [
        random.sample(units, 2) if random.random() < 0.95 else [units[1]] * 2 for _ in range(count)
    ]
    return [
        {"name": f"s{i}", "from": a, "to": b, "flow": random.uniform(1, 100)}
        for i, (a, b) in enumerate(ends)
    ]


def fault_tree(random, cause_count, gate_types=GATE_TYPES, sharing=0.4):
    events = [
        {
            "name": f"c{i}",
            "probability": random.uniform(0.02, 0.6),
            "severity": random.randint(1, 9),
        }
        for i in range(cause_count)
    ]
    nodes = [event["name"] for event in events]
    roots, gates = list(nodes), []
    while len(roots) > 1:
        random.shuffle(roots)
        inputs = {roots.pop(): None for _ in range(min(len(roots), random.randint(2, 3)))}
        if random.random() < sharing:
            inputs[random.choice(nodes)] = None
        gate = {"name": f"g{len(gates)}", "type": random.choice(gate_types), "inputs": list(inputs)}
        if gate["type"] == "VOTE":
            gate["k"] = random.randint(1, len(inputs))
        gates.append(gate)
        nodes.append(gate["name"])
        roots.append(gate["name"])
    return {"top": roots[0], "gates": gates, "events": events}


def nodes_of(tree):
    return [node["name"] for node in tree["events"] + tree["gates"]]


def label(fitting):
    name, online, spares = fitting
    return name + (f"*{online}" if online > 1 else "") + (f"+{spares}" if spares else "")


def scenario(name, fittings):
    """`fittings` maps a site to (type, on line, spares)."""
    return listed(name, {site: label(fitting) for site, fitting in fittings.items()})


def whole_plant(random, site_count):
    """Sites that both measure and watch, for all criteria at once."""
    tree, flows = fault_tree(random, 4), streams(random, site_count)
    sites = [
        {
            "name": stream["name"],
            "measures": stream["name"],
            "watches": random.choice(nodes_of(tree)),
            "max_purchased": random.randint(1, 2),
        }
        for stream in flows
    ]
    sites[0].update(max_online=2, max_purchased=3)
    sites[-1].update(required=random.random() < 0.5, measures=random.choice(flows)["name"])
    return {
        "time_unit": "YEAR",
        "life": 2.5,
        "interest_rate": 0.05,
        "sites": sites,
        "sensor_types": sensor_types(random),
        "streams": flows,
        "fault_tree": tree,
    }
