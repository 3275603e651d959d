"""Who hands what to whom at the dock, as a graph of the trucks' rounds."""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean

import networkx as nx

from dockplan.model.plan.routes import RoundKey
from dockplan.model.plan.schedule import Evaluation

_UNTANGLING_PASSES = 6


@dataclass(frozen=True)
class TransferRows:
    """The rounds that unload and the rounds that load, each ordered so that few links cross."""

    givers: tuple[RoundKey, ...]
    takers: tuple[RoundKey, ...]


def transfer_graph(evaluation: Evaluation) -> "nx.DiGraph[RoundKey]":
    """Make a graph of the rounds, with an edge of `orders` and `quantity` for each hand-over."""
    graph: nx.DiGraph[RoundKey] = nx.DiGraph()
    graph.add_nodes_from((day.truck, r.number) for day in evaluation.trucks for r in day.rounds)
    for passed in evaluation.hand_overs:
        giver, taker = (passed.giver, passed.giver_round), (passed.taker, passed.taker_round)
        graph.add_edge(giver, taker, orders=passed.orders, quantity=passed.quantity)
    return graph


def transfer_rows(graph: "nx.DiGraph[RoundKey]") -> TransferRows:
    """Order both rows: start linked rounds side by side, then centre each on its partners."""
    links = nx.Graph(((giver, "gives"), (taker, "takes")) for giver, taker in graph.edges)
    walk = list(nx.dfs_preorder_nodes(links))
    givers = _ranks(key for key, role in walk if role == "gives")
    takers = _ranks(key for key, role in walk if role == "takes")
    for _ in range(_UNTANGLING_PASSES):
        middle = {key: fmean(takers[t] for t in graph.successors(key)) for key in givers}
        givers = _ranks(sorted(middle, key=middle.__getitem__))
        middle = {key: fmean(givers[g] for g in graph.predecessors(key)) for key in takers}
        takers = _ranks(sorted(middle, key=middle.__getitem__))
    return TransferRows(tuple(givers), tuple(takers))


def _ranks(rounds: Iterable[RoundKey]) -> dict[RoundKey, int]:
    return {key: rank for rank, key in enumerate(rounds)}
