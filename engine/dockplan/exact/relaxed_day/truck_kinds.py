"""Trucks sorted into kinds, within which only capacity differs, so that each is searched once."""

from dataclasses import dataclass

import numpy as np

from dockplan.kernel.arrays import F1, F2
from dockplan.kernel.tables import Tables
from dockplan.model.instance import TOLERANCE

# A proof must cover every plan that the rules allow, so it allows a hair more than they do.
LEEWAY = 1.001 * TOLERANCE


@dataclass(frozen=True, eq=False)
class Kind:
    """Trucks, largest first. If they are not `alike`, the kind has the best of each figure."""

    trucks: tuple[int, ...]
    capacities: F1
    fixed_costs: F1  # cheapest first
    pace: float
    cost_per_km: float
    start: float
    end: float
    alike: bool

    def load_limits(self) -> list[tuple[float, int]]:
        """Loads that only some of the trucks can exceed, each with how many can."""
        smaller = np.flatnonzero(np.diff(self.capacities)) + 1
        return [(float(self.capacities[index]) + LEEWAY, int(index)) for index in smaller]


def kinds_of(tables: Tables, most: int) -> list[Kind]:
    """At most `most` kinds. A truck with a pinned stop is like no other."""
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
        ]
    )
    _, kind = np.unique(figures, axis=0, return_inverse=True)
    groups = [numbers[kind.ravel() == number].tolist() for number in range(kind.max() + 1)]
    if len(groups) > most:
        groups = _clusters(figures, most)
    return [_kind(tables, group, not np.ptp(figures[group], axis=0).any()) for group in groups]


def _clusters(figures: F2, most: int) -> list[list[int]]:
    """Halves the most varied group again and again. Cost a km matters most to a bound."""
    importance = np.array([8, 1, 1, 0.5, 1, 0.01])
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


def _kind(tables: Tables, group: list[int], alike: bool) -> Kind:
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
    )
