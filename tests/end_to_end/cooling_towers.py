"""An illustrative plant whose rows and columns can be exchanged, as a fault_tree model.

Each tower has a duty fan on each switchboard, and one standby fan on an emergency board. A tower is
lost with `lost` of its fan positions, and the plant with any tower.
"""

from typing import Any

FAN, BOARD = 0.2, 0.03


def towers(count: int, boards: int, lost: int, dormancy: float) -> dict[str, Any]:
    events: list[dict[str, Any]] = []
    gates: list[dict[str, Any]] = []
    all_boards = [*map(str, range(boards)), "standby"]
    names = [f"tower {tower}" for tower in range(count)]
    for tower in names:
        events += [
            {"name": f"{tower} fan {board}", "failure_rate": FAN, "dormancy": dormancy}
            for board in all_boards
        ]
        positions = [f"{tower} position {board}" for board in range(boards)]
        for board, position in enumerate(positions):
            fans = [f"{tower} fan {board}", f"{tower} fan standby"]
            gates.append({"name": position, "type": "SPARE", "inputs": fans})
        gates.append({"name": tower, "type": "VOTE", "k": lost, "inputs": positions})
    for name in all_boards:
        events.append({"name": f"board {name}", "failure_rate": BOARD})
        inputs = [f"board {name}", *(f"{tower} fan {name}" for tower in names)]
        gates.append({"name": f"feed {name}", "type": "FDEP", "inputs": inputs})
    gates.append({"name": "no cooling", "type": "OR", "inputs": names})
    return {"top": "no cooling", "gates": gates, "events": events}
