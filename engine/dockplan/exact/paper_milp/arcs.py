"""The arcs x of the paper's model: one for each leg that a truck could drive in some plan."""

from collections import defaultdict

import numpy as np

from dockplan.exact.relaxed_day.networks import (
    BOTH_SIDES,
    PICKUP,
    is_open,
    networks_of,
    usable_stops,
)
from dockplan.exact.relaxed_day.truck_kinds import LEEWAY, kinds_of
from dockplan.exact.solver.highs import Model, Variable
from dockplan.kernel.site import Site
from dockplan.kernel.tables import Tables
from dockplan.kernel.tours.network import Network

# As an index, this is also the dock's row in the tables.
DOCK = -1
SIDE_LETTERS = "pd"

Key = tuple[int, int, int]


class ArcVariables:
    """`x` is by (side, truck, from, to); `earliest` and `latest` bound each start of service."""

    def __init__(self, model: Model, tables: Tables, site: Site) -> None:
        self.x: dict[tuple[int, int, int, int], Variable] = {}
        self.leaving: dict[Key, list[Variable]] = defaultdict(list)  # (side, truck, stop)
        self.entering: dict[Key, list[Variable]] = defaultdict(list)
        self.between: dict[Key, dict[int, Variable]] = defaultdict(dict)  # (side, from, to)[truck]
        self.earliest = np.full((2, len(tables.quantity)), np.inf)
        self.latest = -self.earliest
        self.day_end = np.zeros(len(tables.capacity))
        self.kinds = kinds_of(tables, site, len(tables.capacity)) if len(tables.quantity) else []
        if not self.kinds:
            return
        networks = networks_of(tables, site, self.kinds)
        for side in BOTH_SIDES:
            for kind, network in zip(self.kinds, networks[side], strict=True):
                self._widen_windows(tables, side, network)
                for truck in kind.trucks:
                    self._add(model, tables, side, truck, network)
                    if side == PICKUP:
                        self.day_end[truck] = max(network.start, network.end)

    def _widen_windows(self, tables: Tables, side: int, network: Network) -> None:
        opens, closes, usable = network.opens, network.closes, usable_stops(network)
        if side != PICKUP:
            service = tables.service[side, :-1]
            opens, closes = -closes - service, -opens - service
        np.minimum(self.earliest[side], opens, out=self.earliest[side], where=usable)
        np.maximum(self.latest[side], closes, out=self.latest[side], where=usable)

    def _add(self, model: Model, tables: Tables, side: int, truck: int, network: Network) -> None:
        quantity = np.append(tables.quantity, 0)
        possible = is_open(network.cost if side == PICKUP else network.cost.T)
        possible &= quantity[:, None] + quantity <= tables.capacity[truck] + LEEWAY
        legs = np.argwhere(possible)
        for i, j in np.where(legs == len(tables.quantity), DOCK, legs).tolist():
            x = model.binary(f"x_{SIDE_LETTERS[side]}_{i + 1}_{j + 1}_{truck + 1}")
            self.x[side, truck, i, j] = self.between[side, i, j][truck] = x
            self.leaving[side, truck, i].append(x)
            self.entering[side, truck, j].append(x)
