"""Upper bounds on profit that hold at any prices, however far those are from the best.

Pay each stop a prize, and charge the order for both. The profit of a plan is then what its orders
keep plus what its trucks gain, and each of the two has a maximum that is easy to find.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dockplan.exact.relaxed_day.networks import BOTH_SIDES
from dockplan.exact.relaxed_day.truck_kinds import LEEWAY, Kind, by_others, most_spent
from dockplan.kernel.arrays import F1, F2
from dockplan.kernel.site import Site
from dockplan.kernel.tables import NEVER, Tables
from dockplan.model.day.travel import shortest_from_last

_ROUNDING = 1e-14


def best_orders(tables: Tables, servable: NDArray[np.bool_], charges: F1) -> tuple[float, F1]:
    """The most that orders can keep within the budget if they could be split, and their shares."""
    required = tables.required.astype(bool)
    shares = required.astype(float)
    spare = most_spent(tables) - tables.purchase @ shares
    if spare < 0 or (required & ~servable).any():
        return -math.inf, shares
    kept = tables.margin - charges
    wanted = servable & ~required & (kept > 0)
    shares[wanted & (tables.purchase == 0)] = 1
    priced = np.flatnonzero(wanted & (tables.purchase > 0))
    priced = priced[np.argsort(-kept[priced] / tables.purchase[priced], kind="stable")]
    price = tables.purchase[priced]
    spent_before = np.concatenate([[0.0], np.cumsum(price)[:-1]])
    shares[priced] = np.clip(spare - spent_before, 0, price) / price
    # The trucks gain the charges back, and where those are large, digits are lost on the way.
    rounding = _ROUNDING * (np.abs(kept) @ shares + np.abs(charges[servable]).sum())
    return float(kept @ shares + rounding), shares


def best_trucks(kind: Kind, gains: Sequence[F1], rent: float = 0.0) -> tuple[float, int]:
    """The most that the trucks of a kind can gain, and how many of them that takes.

    `gains` has for each side what its tours could gain at most, best first, none used twice.
    A truck that is used also earns `rent`.
    """
    by_truck = rent - kind.fixed_costs
    for side in gains:
        best = np.maximum(side[: len(by_truck)], 0)
        by_truck[: len(best)] += best
    return float(by_truck[by_truck > 0].sum()), int((by_truck > 0).sum())


def plain_bound(tables: Tables, site: Site) -> tuple[float, F2]:
    """A bound that needs no search, and the prizes behind it, at which no tour gains.

    A tour is as long as the shortest legs into its stops. It is also as long as the round trip
    to any one stop, hence as their mean weighted by load. So is any mix of the two.
    """
    share = np.minimum(1, tables.quantity / (tables.capacity.max() + LEEWAY))
    trips, legs = np.empty((2, 2, len(share)))
    for side in BOTH_SIDES:
        km = tables.km_by_stop[side]
        trips[side] = shortest_from_last(km) + shortest_from_last(km.T)
        elsewhere = ~np.eye(len(km), dtype=bool)
        legs[side] = np.min(km, axis=0, where=elsewhere, initial=NEVER)[:-1]
    servable = (trips < NEVER).all(axis=0) & (tables.excluded == 0)
    servable &= tables.purchase <= most_spent(tables)
    fixed = ~by_others(site) * share * tables.fixed_cost.min() / 2
    mixes = [
        servable * (tables.cost_per_km.min() * (mix * share * trips + (1 - mix) * legs) + fixed)
        for mix in (0, 0.5, 1)
    ]
    bounds = [best_orders(tables, servable, prizes.sum(axis=0))[0] for prizes in mixes]
    return min(bounds), mixes[int(np.argmin(bounds))]
