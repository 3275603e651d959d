"""What all the threads of one search share, worked out once from the day."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import F1, I1
from dockplan.kernel.lns.sides import SideTables, sides_of
from dockplan.kernel.tables import NEVER, NO_ROAD, SLACK, Tables


@dataclass(frozen=True, eq=False)
class Setup:
    pickups: SideTables
    deliveries: SideTables
    has_shortcuts: bool  # whether one more stop can make a tour shorter
    has_choice: bool  # whether any order is optional
    servable: NDArray[np.bool_]
    first_orders: I1  # the order of insertion for the first plan
    alone_cost: F1  # about what a trip for this order alone costs
    truck_share: F1  # about how much of a truck it fills
    pickup_alone: F1  # the soonest that its pickup can be done, before handling
    delivery_alone: F1
    absence_price: F1  # for leaving out a required order
    longest_delay: float
    minutes: float  # a typical drive


def setup_of(tables: Tables, has_roads: bool, servable: NDArray[np.bool_]) -> Setup:
    pickups, deliveries = sides_of(tables, symmetric=not has_roads)
    dock = len(tables.quantity)
    km = sum(side.km_from[dock, :dock] + side.km_to[dock, :dock] for side in (pickups, deliveries))
    alone_cost = km * tables.cost_per_km.mean() + tables.fixed_cost.mean()
    truck_share = np.minimum(1.0, tables.quantity / max(tables.capacity.mean(), SLACK))
    required = tables.required > 0
    drives = np.concatenate([side.drive_from[dock] for side in (pickups, deliveries)])
    handling = tables.setup_minutes + tables.minutes_per_unit * tables.quantity.mean()
    minutes = drives[drives < NO_ROAD].mean() * tables.pace.mean() + tables.service.mean()
    minutes = float(minutes + handling) or 1.0
    dearest = km.max() * tables.cost_per_km.max() + tables.fixed_cost.max()
    at_stake = float(dearest + np.abs(tables.margin).max() / truck_share.mean()) or 1.0
    return Setup(
        pickups=pickups,
        deliveries=deliveries,
        has_shortcuts=has_roads,
        has_choice=bool((servable & ~required).any()),
        servable=servable,
        first_orders=_first_orders(tables, servable, alone_cost * truck_share),
        alone_cost=alone_cost,
        truck_share=truck_share,
        pickup_alone=_soonest_done(tables, pickups, has_roads),
        delivery_alone=_soonest_done(tables, deliveries, has_roads),
        absence_price=np.where(required, 20 * at_stake, 0.0),
        longest_delay=10 * minutes,
        minutes=minutes,
    )


def _first_orders(tables: Tables, servable: NDArray[np.bool_], driving: F1) -> I1:
    """Required orders first, the pinned and the large before the rest; then the best buys."""
    scarce = tables.quantity / max(tables.capacity.sum(), SLACK)
    scarce = scarce + tables.purchase / max(tables.budget, SLACK)
    pins = (tables.pinned[:, :-1] >= 0).sum(axis=0) * tables.required
    rank = np.where(tables.required, tables.quantity, (tables.margin - driving) / scarce)
    orders = np.lexsort((-rank, -pins, -tables.required))
    return orders[servable[orders]].astype(np.int32)


def _soonest_done(tables: Tables, side: SideTables, has_roads: bool) -> F1:
    dock = len(tables.quantity)
    pace = tables.pace.min()
    out, home = side.drive_from[dock, :dock] * pace, side.drive_to[dock, :dock] * pace
    begins = np.maximum(side.starts.min() + np.where(out < NEVER, out, 0), side.opens[:dock])
    done: F1 = begins + side.service[:dock] + np.where(home < NEVER, home, 0)
    return done
