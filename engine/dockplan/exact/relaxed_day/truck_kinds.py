"""Trucks sorted into kinds, within which only capacity differs, so that each is searched once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import F1, F2
from dockplan.kernel.site import Site
from dockplan.kernel.tables import NEVER, Tables
from dockplan.model.day.instance import TOLERANCE

# A proof must cover every plan that the rules allow, so it allows a hair more than they do.
LEEWAY = 1.001 * TOLERANCE


@dataclass(frozen=True, eq=False)
class Kind:
    """Trucks, largest first. If they are not `alike`, the kind has the best of each figure.

    The trucks of others are a kind too: as many as they have stops, each making one, for nothing.
    """

    trucks: tuple[int, ...]
    capacities: F1
    fixed_costs: F1  # cheapest first
    pace: float
    cost_per_km: float
    start: float
    end: float
    alike: bool
    pay: float  # a minute
    may_make: NDArray[np.bool_]  # [side, order], by equipment, weight and volume
    of_others: bool = False

    def load_limits(self) -> list[tuple[float, int]]:
        """Loads that only some of the trucks can exceed, each with how many can."""
        smaller = np.flatnonzero(np.diff(self.capacities)) + 1
        return [(float(self.capacities[index]) + LEEWAY, int(index)) for index in smaller]


def most_spent(tables: Tables) -> float:
    """The budget, with room for purchases that are added up in another order."""
    return tables.budget * (1 + 1e-13) + LEEWAY


def kinds_of(tables: Tables, site: Site, most: int) -> list[Kind]:
    """At most `most` kinds of our own. A truck with a pinned stop is like no other."""
    numbers = np.arange(len(tables.capacity))
    if not len(numbers):
        return []
    pinned = np.where(np.isin(numbers, tables.pinned), numbers + 1.0, 0.0)
    figures = np.column_stack(
        [
            tables.cost_per_km,
            tables.pace,
            tables.shift_start,
            tables.shift_end,
            tables.fixed_cost,
            pinned,
            np.asarray(site.pay),
            np.asarray(site.equipment),
            np.minimum(site.max_weight, np.sum(site.weight)),
            np.minimum(site.max_volume, np.sum(site.volume)),
        ]
    )
    _, kind = np.unique(figures, axis=0, return_inverse=True)
    groups = [numbers[kind.ravel() == number].tolist() for number in range(kind.max() + 1)]
    if len(groups) > most:
        groups = _clusters(figures, most)
    kinds = [
        _kind(tables, site, group, not np.ptp(figures[group], axis=0).any()) for group in groups
    ]
    return [*kinds, _others(tables, site)] if np.any(site.by_others) else kinds


def _clusters(figures: F2, most: int) -> list[list[int]]:
    """Halves the most varied group again and again. Cost a km matters most to a bound."""
    importance = np.array([8, 1, 1, 0.5, 1, 0.01, 4, 0.1, 1, 1])
    scaled = importance * figures / np.maximum(np.abs(figures).max(axis=0), 1e-300)
    groups = [np.arange(len(figures))]
    while len(groups) < most:
        group = max(groups, key=lambda group: np.ptp(scaled[group], axis=0).max() * len(group))
        widest = scaled[group, np.ptp(scaled[group], axis=0).argmax()]
        low = widest <= (widest.min() + widest.max()) / 2
        if low.all():
            break
        groups = [*(other for other in groups if other is not group), group[low], group[~low]]
    return [group.tolist() for group in groups]


def _kind(tables: Tables, site: Site, group: list[int], alike: bool) -> Kind:
    trucks = sorted(group, key=lambda truck: -tables.capacity[truck])
    return Kind(
        trucks=tuple(trucks),
        capacities=tables.capacity[trucks],
        fixed_costs=np.sort(tables.fixed_cost[trucks]),
        pace=float(tables.pace[trucks].min()),
        cost_per_km=float(tables.cost_per_km[trucks].min()),
        start=float(tables.shift_start[trucks].min()),
        end=float(tables.shift_end[trucks].max()),
        alike=alike,
        pay=float(np.asarray(site.pay)[trucks].min()),
        may_make=_may_make(site, trucks),
    )


def _may_make(site: Site, trucks: list[int]) -> NDArray[np.bool_]:
    mask = np.asarray(site.mask)[:, trucks]
    may: NDArray[np.bool_] = (mask.max(axis=1)[np.asarray(site.mask_row)] > 0) & ~by_others(site)
    for load, limit in ((site.weight, site.max_weight), (site.volume, site.max_volume)):
        may &= np.asarray(load) <= np.asarray(limit)[trucks].max() + LEEWAY
    return may


def by_others(site: Site) -> NDArray[np.bool_]:
    """By [side, order]."""
    return np.asarray(site.by_others)[:, :-1] > 0


def _others(tables: Tables, site: Site) -> Kind:
    ours, theirs = len(tables.capacity), int(by_others(site).sum(axis=1).max())
    return Kind(
        trucks=tuple(range(ours, ours + theirs)),
        capacities=np.full(theirs, tables.capacity.max()),
        fixed_costs=np.zeros(theirs),
        pace=1.0,
        cost_per_km=0.0,
        start=0.0,
        end=NEVER,
        alike=True,
        pay=0.0,
        may_make=by_others(site),
        of_others=True,
    )
