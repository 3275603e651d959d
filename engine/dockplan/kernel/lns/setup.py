"""What all the threads of one search share, worked out once from the day."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import F1, I1
from dockplan.kernel.lns.solution.sides import SideTables, sides_of
from dockplan.kernel.site import Site
from dockplan.kernel.tables import NEVER, SLACK, Tables

# Leaving goods that are bought undelivered costs as much as leaving out so many required orders.
BOUGHT_WEIGHT = 5


@dataclass(frozen=True, eq=False)
class SideSetup:
    """One side's tables, and estimates for each of its stops."""

    tables: SideTables
    cost_share: F1  # [order]: its share, by quantity, of a full truck's trip to the stop
    other_finish: F1  # [order]: the soonest finish of its other stop, before handling


@dataclass(frozen=True, eq=False)
class Setup:
    """Both sides' tables, and the estimates that guide the operators."""

    site: Site
    pickups: SideSetup
    deliveries: SideSetup
    pickup_share: float  # of the search's effort
    has_shortcuts: bool  # whether one more stop can make a tour shorter
    has_choice: bool  # whether any order is optional
    servable: NDArray[np.bool_]  # [order]: whether any plan can have it
    first_orders: I1  # the order of insertion for the first plan
    alone_cost: F1  # [order]: about what a trip for it alone costs
    truck_share: F1  # [order]: about how much of a truck it fills
    gain: F1  # [order]: its margin less both shares of cost
    absence_penalty: F1  # [order]: for leaving it out although it is required
    typical_minutes: float  # from the dock to a stop, with its service and handling
    most_time_warp: float  # that one stop can count for


def setup_of(tables: Tables, site: Site, has_roads: bool, servable: NDArray[np.bool_]) -> Setup:
    """Works out the estimates, from each order's round trip from the dock."""
    inbound, outbound = sides_of(tables, site, symmetric=not has_roads)
    km_in, km_out = _round_trip_km(inbound), _round_trip_km(outbound)
    ours, pay = np.equal(site.by_others, 0)[:, :-1], np.asarray(site.pay)
    work_in, work_out = (_round_trip_minutes(tables, site, side) for side in (inbound, outbound))
    cost_in, cost_out = ours * [
        km * tables.cost_per_km.mean() + tables.fixed_cost.mean() / 2 + work * pay.mean()
        for km, work in ((km_in, work_in), (km_out, work_out))
    ]
    truck_share = np.minimum(1.0, tables.quantity / max(tables.capacity.mean(), SLACK))
    gain = tables.margin - (cost_in + cost_out) * truck_share
    required = tables.required > 0
    minutes = _typical_minutes(tables, inbound, outbound)
    share_of_km = km_in.sum() / (km_in.sum() + km_out.sum()) if km_in.any() else 0.5
    # More than a required order can cost: a truck of its own, or the optional orders it displaces.
    dearest = (km_in + km_out).max() * tables.cost_per_km.max() + 2 * tables.fixed_cost.max()
    dearest += pay.max() * ((work_in + work_out).max() + np.ptp(tables.opens))
    at_stake = float(dearest + np.abs(tables.margin).sum()) or 1.0
    return Setup(
        site=site,
        pickups=SideSetup(inbound, cost_in * truck_share, _soonest_finish(tables, outbound)),
        deliveries=SideSetup(outbound, cost_out * truck_share, _soonest_finish(tables, inbound)),
        pickup_share=0.2 + 0.6 * float(share_of_km),
        has_shortcuts=has_roads,
        has_choice=bool((servable & ~required).any()),
        servable=servable,
        first_orders=_first_orders(tables, servable, gain),
        alone_cost=cost_in + cost_out,
        truck_share=truck_share,
        gain=gain,
        absence_penalty=4
        * at_stake
        * (1 + truck_share)
        * np.minimum(tables.required, BOUGHT_WEIGHT),
        typical_minutes=minutes,
        most_time_warp=10 * minutes,
    )


def _round_trip_km(side: SideTables) -> F1:
    return (side.from_dock(side.km_from) + side.from_dock(side.km_to))[:-1]


def _round_trip_minutes(tables: Tables, site: Site, side: SideTables) -> F1:
    drive = side.from_dock(side.drive_from) + side.from_dock(side.drive_to)
    at_the_stop = side.service + np.asarray(site.arrival)[side.number]
    minutes: F1 = np.where(drive < NEVER, drive, 0) * tables.pace.mean() + at_the_stop
    return minutes[:-1]


def _typical_minutes(tables: Tables, *sides: SideTables) -> float:
    drives = np.concatenate([side.from_dock(side.drive_from) for side in sides])
    handling = tables.setup_minutes + tables.minutes_per_unit * tables.quantity.mean()
    driving = drives[drives < NEVER].mean() * tables.pace.mean()
    return float(driving + tables.service.mean() + handling) or 1.0


def _first_orders(tables: Tables, servable: NDArray[np.bool_], gain: F1) -> I1:
    """Sorts required orders first, the pinned and the large before the rest; then the best buys."""
    scarce = tables.quantity / max(tables.capacity.sum(), SLACK)
    scarce = scarce + tables.purchase / max(tables.budget, SLACK)
    pins = (tables.pinned[:, :-1] >= 0).sum(axis=0) * tables.required
    rank = np.where(tables.required, tables.quantity, gain / scarce)
    orders = np.lexsort((-rank, -pins, -tables.required))
    return orders[servable[orders]].astype(np.int32)


def _soonest_finish(tables: Tables, side: SideTables) -> F1:
    out, home = (
        np.where(drive < NEVER, drive, 0)[:-1] * tables.pace.min()
        for drive in map(side.from_dock, (side.drive_from, side.drive_to))
    )
    finish: F1 = np.maximum(side.starts.min() + out, side.opens[:-1]) + side.service[:-1] + home
    return finish
