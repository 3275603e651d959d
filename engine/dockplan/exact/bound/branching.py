"""Splits a node in two on something that is whole in every plan and fractional in the master."""

from collections.abc import Iterable, Iterator

import numpy as np

from dockplan.exact.bound.cut_rows import Entries, coefficients
from dockplan.exact.bound.finding_cuts import Mixture, grown_sets
from dockplan.exact.bound.master_lp import Master
from dockplan.exact.relaxed_day.networks import BOTH_SIDES

# An order that misses the budget by a hair is served 0.999, and branching on it gains a lot.
_LEAST_FRACTION = 1e-5
_TRIALS_OF_EACH_SORT = 3
_SET_SIZES = (3, 5, 8, 16)


def best_branches(master: Master, gap: float) -> tuple[Entries, Entries] | None:
    """Tries a few candidates on the known tours. None if nothing is fractional."""
    mixture, kinds = master.mixture(), len(master.relaxation.kinds)
    sorts = [_totals(mixture), _orders(mixture), _legs(mixture), _sets(mixture)]
    sorts += [_counts_by_kind(mixture, kinds), _stops_by_kind(mixture)] if kinds > 1 else []
    pairs = [pair for sort in sorts for pair in _most_fractional(sort, mixture)]
    if not pairs:
        return None
    profits = np.array(master.profits_with([row for pair in pairs for row in pair]))
    drops = np.clip(master.profit - profits, 1e-4 * gap, gap).reshape(-1, 2)
    return pairs[int(drops.prod(axis=1).argmax())]


def _most_fractional(found: Iterable[Entries], mixture: Mixture) -> list[tuple[Entries, Entries]]:
    rows = list(dict.fromkeys(found))
    values = coefficients(rows, mixture.tours, len(mixture.served)) @ mixture.shares
    values += [sum(factor * mixture.served[i] for i, factor in row.factors) for row in rows]
    fractions = np.abs(values - np.round(values))
    ranked = np.argsort(-fractions, kind="stable")[:_TRIALS_OF_EACH_SORT]
    return [rows[n].branches(values[n]) for n in ranked if fractions[n] > _LEAST_FRACTION]


def _totals(mixture: Mixture) -> Iterator[Entries]:
    everyone = tuple(range(len(mixture.served)))
    yield from (Entries(side, everyone) for side in BOTH_SIDES)
    yield Entries(factors=tuple((order, 1.0) for order in everyone))


def _orders(mixture: Mixture) -> Iterator[Entries]:
    for order in np.flatnonzero(mixture.served % 1).tolist():
        yield Entries(factors=((order, 1.0),))


def _legs(mixture: Mixture) -> Iterator[Entries]:
    for side in BOTH_SIDES:
        flow = np.triu(mixture.flow(side))
        for pair in np.argwhere(np.abs(flow - np.round(flow)) > _LEAST_FRACTION).tolist():
            yield Entries(side, tuple(pair))


def _sets(mixture: Mixture) -> Iterator[Entries]:
    for side in BOTH_SIDES:
        for size, (inside, entries) in enumerate(grown_sets(mixture, side), 2):
            if size in _SET_SIZES:
                seed = np.abs(entries - np.round(entries)).argmax()
                yield Entries(side, tuple(np.flatnonzero(inside[seed]).tolist()))
            if size == _SET_SIZES[-1]:
                break


def _counts_by_kind(mixture: Mixture, kinds: int) -> Iterator[Entries]:
    everyone = tuple(range(len(mixture.served)))
    return (Entries(side, everyone, kind=kind) for side in BOTH_SIDES for kind in range(kinds))


def _stops_by_kind(mixture: Mixture) -> Iterator[Entries]:
    for tour in mixture.tours:
        yield from (Entries(tour.side, (stop,), kind=tour.kind) for stop in tour.stops)
