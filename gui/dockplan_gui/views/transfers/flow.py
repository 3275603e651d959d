"""The transfer graph as a flow from the trucks that unload down to the trucks that load."""

from dataclasses import dataclass

from dockplan.facade.plan import Evaluation, HandOver

# In the diagram's own units, in which a truck with little to hand over is one unit wide.
_GAP = 0.18
_AVERAGE_WIDTH = 1.3


@dataclass(frozen=True)
class TruckBox:
    truck: str
    gives: bool
    left: float
    width: float


@dataclass(frozen=True)
class Ribbon:
    """A hand-over, as wide as its quantity. `decides` marks the one that its taker waits for."""

    passed: HandOver
    top_left: float
    bottom_left: float
    width: float
    decides: bool


@dataclass(frozen=True)
class Flow:
    nodes: tuple[TruckBox, ...] = ()
    ribbons: tuple[Ribbon, ...] = ()
    width: float = 1.0


def flow_of(evaluation: Evaluation) -> Flow:
    # networkx is slow to import, so that happens here, on a worker, and not at start-up.
    from dockplan.facade.transfers import transfer_graph, transfer_rows

    graph = transfer_graph(evaluation)
    rows = transfer_rows(graph)
    if not rows.givers:
        return Flow()
    total = sum(passed.quantity for passed in evaluation.hand_overs)
    unit = 0.6 * _AVERAGE_WIDTH * max(len(rows.givers), len(rows.takers)) / total
    given = {truck: unit * graph.out_degree(truck, weight="quantity") for truck in rows.givers}
    taken = {truck: unit * graph.in_degree(truck, weight="quantity") for truck in rows.takers}
    width = max(sum(max(1.0, w) + _GAP for w in row.values()) for row in (given, taken))
    givers, takers = _row(given, True, width), _row(taken, False, width)
    top = {t: node.left + (node.width - given[t]) / 2 for t, node in givers.items()}
    bottom = {t: node.left + (node.width - taken[t]) / 2 for t, node in takers.items()}
    ribbons = []
    for passed in sorted(
        evaluation.hand_overs, key=lambda p: (givers[p.giver].left, takers[p.taker].left)
    ):
        decides = evaluation.is_waited_for(passed)
        wide = unit * passed.quantity
        ribbons.append(Ribbon(passed, top[passed.giver], bottom[passed.taker], wide, decides))
        top[passed.giver] += wide
        bottom[passed.taker] += wide
    return Flow((*givers.values(), *takers.values()), tuple(ribbons), width)


def _row(widths: dict[str, float], gives: bool, whole: float) -> dict[str, TruckBox]:
    gap = (whole - sum(max(1.0, width) for width in widths.values())) / len(widths)
    nodes, left = {}, gap / 2
    for truck, width in widths.items():
        nodes[truck] = TruckBox(truck, gives, left, max(1.0, width))
        left += nodes[truck].width + gap
    return nodes
