"""Builds the networks of a day, with every stop and leg removed that no plan can use."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dockplan.exact.relaxed_day.truck_kinds import LEEWAY, Kind, by_others, most_spent
from dockplan.kernel.arrays import F1, F2, I1, I2
from dockplan.kernel.site import Site
from dockplan.kernel.tables import ANY_TRUCK, NEVER, Tables
from dockplan.kernel.tours.network import BLOCKED, Network
from dockplan.model.day.travel import shortest_from_last

PICKUP, DELIVERY = BOTH_SIDES = (0, 1)

_NEIGHBOURS = 8
# Finding completions takes room × orders² steps; this many keep it to a few milliseconds.
_COMPLETION_STEPS = 4_000_000


@dataclass(frozen=True, eq=False)
class _Reach:
    """Each stop by itself, on its side's clock. `back` is infinite where it cannot be made."""

    opens: F1
    closes: F1
    home: F1
    back: F1
    start: float
    end: float


def networks_of(tables: Tables, site: Site, kinds: list[Kind]) -> list[list[Network]]:
    """By [side][kind]."""
    horizon = _horizon(tables) + float(np.sum(site.arrival))
    reaches = []
    for side in BOTH_SIDES:
        drive = _mirrored(tables.drive_by_stop, side)
        out, home = shortest_from_last(drive), shortest_from_last(drive.T)
        reaches.append([_reach(tables, side, kind, out, home, horizon) for kind in kinds])
    due = [-np.min([reach.back for reach in reaches[1 - side]], axis=0) for side in BOTH_SIDES]
    # What others bring or collect is sure to be handled.
    handling = tables.setup_minutes + tables.minutes_per_unit * tables.quantity
    due = [due[side] - by_others(site)[1 - side] * handling for side in BOTH_SIDES]
    return [
        [
            _network(tables, site, side, kind, reach, due[side])
            for kind, reach in zip(kinds, reaches[side], strict=True)
        ]
        for side in BOTH_SIDES
    ]


def is_open(cost: F1) -> NDArray[np.bool_]:
    return cost < BLOCKED / 2


def usable_stops(network: Network) -> NDArray[np.bool_]:
    return network.opens <= network.closes


def goes_first(tables: Tables, site: Site, side: int) -> NDArray[np.bool_]:
    """By [one, other]: two stops at one place, of which `one` may as well be made first.

    It opens no later and must be done no later, so changing them round delays nothing.
    """
    opens = tables.opens[side, :-1]
    done = tables.closes[side, :-1] + tables.service[side, :-1]
    place, number = np.asarray(site.place)[side, :-1], np.arange(len(opens))
    sooner = (place[:, None] == place) & (opens[:, None] <= opens) & (done[:, None] <= done)
    first: NDArray[np.bool_] = sooner & (~sooner.T | (number[:, None] < number))
    return first if side == PICKUP else first.T


def _mirrored(table: F2, side: int) -> F2:
    legs: F2 = table[side] if side == PICKUP else table[side].T
    return legs


def _horizon(tables: Tables) -> float:
    """A time by which any plan is over, so that a day without closing times still has one."""
    longest = sum(
        np.max(legs, axis=1, where=legs < NEVER, initial=0).sum() for legs in tables.drive_by_stop
    )
    handling = tables.setup_minutes + tables.minutes_per_unit * tables.quantity.sum()
    last_opening = max(tables.opens.max(), tables.shift_start.max())
    work = longest * tables.pace.max() + tables.service.sum() + 2 * handling
    return float(last_opening + work + 1)


def _reach(tables: Tables, side: int, kind: Kind, out: F1, home: F1, horizon: float) -> _Reach:
    service = tables.service[side, :-1]
    opens, closes = tables.opens[side, :-1], tables.closes[side, :-1] + LEEWAY
    start, end = kind.start, min(kind.end + LEEWAY, horizon)
    if side == DELIVERY:
        opens, closes, start, end = -(closes + service), -(opens + service), -end, -start
    opens = np.maximum(opens, start + kind.pace * out)
    home = service + kind.pace * home
    pins = tables.pinned[side, :-1]
    possible = (
        (opens <= np.minimum(closes, end - home))
        & (tables.excluded == 0)
        & kind.may_make[side]
        & (tables.quantity <= kind.capacities[0] + LEEWAY)
        & (tables.purchase <= most_spent(tables))
        & ((pins == ANY_TRUCK) | np.isin(pins, kind.trucks))
    )
    return _Reach(opens, closes, home, np.where(possible, opens + home, np.inf), start, end)


def _network(tables: Tables, site: Site, side: int, kind: Kind, reach: _Reach, due: F1) -> Network:
    due = np.minimum(due, reach.end)
    closes = np.where(reach.back <= due, np.minimum(reach.closes, due - reach.home), -np.inf)
    usable = reach.opens <= closes
    capacity = float(kind.capacities[0]) + LEEWAY
    km = _mirrored(tables.km_by_stop, side)
    minutes = np.multiply(_mirrored(tables.drive_by_stop, side), kind.pace, order="C")
    minutes += tables.service[side, :, None]
    if site.has_stop_rules:
        place, check_in = np.asarray(site.place)[side], np.asarray(site.arrival)[side]
        minutes += (place[:, None] != place) * (check_in if side == PICKUP else check_in[:, None])

    possible = np.ones(km.shape, bool)
    arrival = np.maximum(reach.opens[:, None] + minutes[:-1, :-1], reach.opens)
    possible[:-1, :-1] = (arrival <= closes) & (arrival + reach.home <= due[:, None])
    possible[:-1, :-1] &= tables.quantity[:, None] + tables.quantity <= capacity
    possible[-1, :-1] = reach.start + minutes[-1, :-1] <= closes
    possible[:-1, -1] = reach.opens + minutes[:-1, -1] <= due
    possible[:-1] &= usable[:, None]
    possible[:-1, :-1] &= not kind.of_others
    bulk, bulk_room = _bulk(site, kind)
    for load, most in zip(bulk.T, bulk_room, strict=True) if bulk.any() else ():
        possible[:-1, :-1] &= np.add.outer(load, load) <= most
    possible[:-1, :-1] &= ~goes_first(tables, site, side).T
    possible &= km < NEVER
    np.fill_diagonal(possible, False)
    cost = np.multiply(km, kind.cost_per_km, order="C")
    if kind.pay:
        cost += kind.pay * minutes
        handled = by_others(site)[1 - side] * tables.quantity
        a_unit = tables.minutes_per_unit + tables.setup_minutes / capacity
        cost[:-1] += kind.pay * a_unit * handled[:, None]
    cost[~possible] = BLOCKED

    # Deadlines that no tour can miss are made equal, or they would keep labels apart for nothing.
    last_back = np.max(closes + minutes[:-1, -1], where=possible[:-1, -1], initial=reach.start)
    is_roomy = tables.quantity[usable].sum() <= kind.capacities[-1]
    weight, room = _weights(tables.quantity, usable, capacity)
    return Network(
        cost=cost,
        minutes=minutes,
        opens=reach.opens,
        closes=closes,
        home=reach.home,
        due=np.minimum(due, last_back + LEEWAY),
        quantity=tables.quantity,
        weight=weight,
        neighbours=_neighbours(km[:-1, :-1], possible[:-1, :-1]),
        room=room,
        is_roomy=bool(is_roomy),
        bulk=bulk,
        bulk_room=bulk_room,
        capacity=capacity,
        start=reach.start,
        end=reach.end,
        last_back=float(last_back),
    )


def _bulk(site: Site, kind: Kind) -> tuple[F2, tuple[float, float]]:
    """A measure that has no limit counts as nothing, or it would keep labels apart."""
    bulk = np.column_stack([site.weight, site.volume])
    if kind.of_others:
        return 0 * bulk, (0.0, 0.0)
    weight, volume = (
        float(np.asarray(limit)[list(kind.trucks)].max()) + LEEWAY
        for limit in (site.max_weight, site.max_volume)
    )
    return bulk * (bulk.sum(axis=0) > (weight, volume)), (weight, volume)


def _weights(quantity: F1, usable: NDArray[np.bool_], capacity: float) -> tuple[I1, int]:
    """Quantities rounded down to whole units; those that round to nothing get room of their own."""
    capacity = min(capacity, quantity[usable].sum() + LEEWAY)
    units = min(256, max(40, _COMPLETION_STEPS // len(quantity) ** 2))
    if capacity < units + 1 and (quantity == np.round(quantity)).all():
        return np.minimum(quantity, units + 1).astype(np.int32), int(capacity)
    weight = np.floor(np.minimum(quantity / capacity, 2) * units)
    crumbs = np.cumsum(np.sort(quantity[usable & (weight == 0)]))
    return np.maximum(weight, 1).astype(np.int32), units + int((crumbs <= capacity).sum())


def _neighbours(km: F2, possible: NDArray[np.bool_]) -> I2:
    """The nearest orders, and first those with legs both ways, as only they make short cycles."""
    apart = np.minimum(km + km.T, NEVER)
    apart[~(possible & possible.T)] *= 3
    np.fill_diagonal(apart, -1)
    size = min(_NEIGHBOURS, len(km))
    nearest = np.argpartition(apart, (0, size - 1), axis=1)[:, :size]
    return np.ascontiguousarray(nearest, np.int32)
