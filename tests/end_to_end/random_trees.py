"""Seeded small fault trees, as the JSON form of the fault_tree model. Inputs come first."""


def add_gate(gates, random, kind, inputs, **fields):
    if kind == "VOTE":
        fields["k"] = random.randint(1, len(inputs))
    if kind in ("PAND", "POR"):
        fields["exclusive"] = random.random() < 0.3
    gates.append({"name": f"g{len(gates)}", "type": kind, "inputs": inputs, **fields})
    return gates[-1]["name"]


def join(gates, random, nodes, kinds, count):
    """Adds `count` gates over the nodes, and a top over all that is left unused."""
    nodes, unused = list(nodes), list(nodes)
    for _ in range(count):
        kind = random.choice(kinds)
        inputs = random.sample(nodes, 1 if kind == "NOT" else min(len(nodes), random.randint(2, 3)))
        nodes.append(add_gate(gates, random, kind, inputs))
        unused = [name for name in unused if name not in inputs] + nodes[-1:]
    return add_gate(gates, random, random.choice(["OR", "OR", "AND", "VOTE"]), unused)


def static_tree(random, coherent):
    events = [
        {"name": f"e{i}", "probability": round(random.uniform(0.01, 0.6), 3)}
        for i in range(random.randint(3, 9))
    ]
    kinds = ["AND", "OR", "OR", "AND", "VOTE"] + ["NOT", "XOR"] * (not coherent)
    gates = []
    top = join(gates, random, [one["name"] for one in events], kinds, random.randint(2, 10))
    return {"top": top, "gates": gates, "events": events}


def dynamic_tree(random):
    events, gates = [], []

    def event(**life):
        life = life or {
            "failure_rate": random.choice([0.4, 0.4, 0.9, 1.3]),
            "dormancy": random.choice([0, 0, 0.5, 1]),
            "phases": random.choice([1] * 7 + [2]),
        }
        events.append({"name": f"e{len(events)}", **life})
        return events[-1]["name"]

    def unit():
        kind = random.choice([None] * 5 + ["OR", "AND", "SPARE"]) if len(events) < 5 else None
        return add_gate(gates, random, kind, [event(), event()]) if kind else event()

    nodes = [event() for _ in range(random.randint(1, 3))]
    if random.random() < 0.6:
        spares = [unit()] + [random.choice(nodes)] * (random.random() < 0.3)
        for _ in range(random.randint(1, 2)):
            picked = random.sample(spares, random.randint(1, len(spares)))
            nodes.append(add_gate(gates, random, "SPARE", [unit(), *picked]))
    while len(events) < 5:
        nodes.append(event())
    # What fails at the start is kept out of restrictions, which would make the oracle choose.
    restrictable = [one["name"] for one in events + gates]
    if random.random() < 0.3:
        nodes += [event(probability=0.3) for _ in range(random.randint(1, 2))]
    top = join(gates, random, nodes, ["AND", "OR", "VOTE", "PAND", "POR"], random.randint(0, 3))

    names = [one["name"] for one in events]
    triggers = names + [gate["name"] for gate in gates]
    for _ in range(random.choice([0, 1, 1, 2, 3])):
        trigger = random.choice(triggers)
        inputs = [trigger, *random.sample([n for n in names if n != trigger], random.randint(1, 3))]
        if random.random() < 0.3:
            add_gate(gates, random, "PDEP", inputs, probability=0.4)
        else:
            add_gate(gates, random, "FDEP", inputs)
    if random.random() < 0.35:
        add_gate(gates, random, random.choice(["SEQ", "MUTEX"]), random.sample(restrictable, 2))
    return {"top": top, "gates": gates, "events": events}


def upgrades(random, tree):
    """Up to five decisions, each over one or two events, with a price."""
    events = random.sample(tree["events"], len(tree["events"]))
    decisions = []
    while events and len(decisions) < 5:
        own = [events.pop() for _ in range(min(len(events), random.randint(1, 2)))]
        options = [{"label": "as is"}]
        for label in ["a", "b"][: random.randint(1, 2)]:
            changes = [
                {"name": one["name"], field: round(one[field] * random.uniform(0, 1.3), 3)}
                for one in own
                for field in ["probability", "failure_rate"]
                if field in one
            ]
            price = random.randint(1, 9)
            options.append({"label": label, "events": changes, "attributes": {"price": price}})
        decisions.append({"name": f"u{len(decisions)}", "options": options})
    return decisions
