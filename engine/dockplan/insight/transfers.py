"""Who hands what to whom at the dock, as a graph of trucks."""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean

import networkx as nx

from dockplan.model.plan.schedule import Evaluation

_UNTANGLING_PASSES = 6


@dataclass(frozen=True)
class TransferRows:
    """The trucks that unload and the trucks that load, each ordered so that few links cross."""

    givers: tuple[str, ...]
    takers: tuple[str, ...]


def transfer_graph(evaluation: Evaluation) -> "nx.DiGraph[str]":
    """Make a graph of the trucks, with an edge of `orders` and `quantity` for each hand-over."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(day.truck for day in evaluation.trucks)
    for passed in evaluation.hand_overs:
        graph.add_edge(passed.giver, passed.taker, orders=passed.orders, quantity=passed.quantity)
    return graph


def transfer_rows(graph: "nx.DiGraph[str]") -> TransferRows:
    """Order both rows: start linked trucks side by side, then centre each on its partners."""
    links = nx.Graph(((giver, "gives"), (taker, "takes")) for giver, taker in graph.edges)
    walk = list(nx.dfs_preorder_nodes(links))
    givers = _ranks(truck for truck, role in walk if role == "gives")
    takers = _ranks(truck for truck, role in walk if role == "takes")
    for _ in range(_UNTANGLING_PASSES):
        middle = {truck: fmean(takers[t] for t in graph.successors(truck)) for truck in givers}
        givers = _ranks(sorted(middle, key=middle.__getitem__))
        middle = {truck: fmean(givers[g] for g in graph.predecessors(truck)) for truck in takers}
        takers = _ranks(sorted(middle, key=middle.__getitem__))
    return TransferRows(tuple(givers), tuple(takers))


def _ranks(trucks: Iterable[str]) -> dict[str, int]:
    return {truck: rank for rank, truck in enumerate(trucks)}
