"""The transfer graph as a flow from the trucks that unload down to the trucks that load."""

from dataclasses import dataclass

from dockplan.facade.plan import Evaluation, HandOver, RoundKey
from dockplan_gui.views.rounds import truck_text

# In the diagram's own units, in which a truck with little to hand over is one unit wide.
_GAP = 0.18
_AVERAGE_WIDTH = 1.3


@dataclass(frozen=True)
class TruckBox:
    """A truck's unloading or loading. `round` is None if the truck makes only one."""

    truck: str
    round: int | None
    gives: bool
    left: float
    width: float

    @property
    def label(self) -> str:
        return f"{self.truck} · R{self.round}" if self.round else self.truck


@dataclass(frozen=True)
class Ribbon:
    """A hand-over, as wide as its quantity. `decides` marks the one that its taker waits for.

    `giver` and `taker` are in words, with their rounds.
    """

    passed: HandOver
    giver: str
    taker: str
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
    given = {key: unit * graph.out_degree(key, weight="quantity") for key in rows.givers}
    taken = {key: unit * graph.in_degree(key, weight="quantity") for key in rows.takers}
    width = max(sum(max(1.0, w) + _GAP for w in row.values()) for row in (given, taken))
    givers, takers = _row(evaluation, given, True, width), _row(evaluation, taken, False, width)
    top = {t: node.left + (node.width - given[t]) / 2 for t, node in givers.items()}
    bottom = {t: node.left + (node.width - taken[t]) / 2 for t, node in takers.items()}
    ribbons = []
    links = {((p.giver, p.giver_round), (p.taker, p.taker_round)): p for p in evaluation.hand_overs}
    for giver, taker in sorted(
        links, key=lambda ends: (givers[ends[0]].left, takers[ends[1]].left)
    ):
        passed = links[giver, taker]
        decides, wide = evaluation.is_waited_for(passed), unit * passed.quantity
        names = [truck_text(evaluation.truck_by_id[truck], n) for truck, n in (giver, taker)]
        ribbons.append(Ribbon(passed, names[0], names[1], top[giver], bottom[taker], wide, decides))
        top[giver] += wide
        bottom[taker] += wide
    return Flow((*givers.values(), *takers.values()), tuple(ribbons), width)


def _row(
    evaluation: Evaluation, widths: dict[RoundKey, float], gives: bool, whole: float
) -> dict[RoundKey, TruckBox]:
    gap = (whole - sum(max(1.0, width) for width in widths.values())) / len(widths)
    nodes, left = {}, gap / 2
    for (truck, number), width in widths.items():
        shown = number if len(evaluation.truck_by_id[truck].rounds) > 1 else None
        nodes[truck, number] = box = TruckBox(truck, shown, gives, left, max(1.0, width))
        left += box.width + gap
    return nodes
