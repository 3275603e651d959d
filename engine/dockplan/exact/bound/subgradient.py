"""Improves the prizes by subgradient steps over q-routes. Every step gives a valid bound.

It is the whole bound where tours are too many to search, and elsewhere the master's first guess.
"""

import math

import numpy as np

from dockplan.exact.bound.lagrangian import best_orders, best_trucks
from dockplan.exact.relaxed_day.networks import BOTH_SIDES
from dockplan.exact.relaxed_day.tours import Relaxation
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.kernel.arrays import F2
from dockplan.kernel.tours.completion import CompletionBounds

_MOST_STEPS = 400
_PATIENCE = 6
_SMALLEST_STRIDE = 0.02
# Steps follow a running mean of the slopes, which damps their zigzag.
_NEW_SLOPE_SHARE = 0.2
_MOST_WORK_A_STEP = 4e9


def improve_prizes(ledger: Ledger, relaxation: Relaxation, prizes: F2) -> F2:
    networks = [network for side in relaxation.networks for network in side]
    if sum(network.room * network.cost.size for network in networks) > _MOST_WORK_A_STEP:
        return prizes
    if all(network.is_roomy for network in networks):
        return prizes
    best, direction = _bound_and_slope(relaxation, prizes)
    ledger.prove(best)
    stride, failures = 0.5, 0
    for _ in range(_MOST_STEPS):
        if ledger.closed or stride < _SMALLEST_STRIDE or not direction.any():
            break
        # Without a plan to aim at, aim at costs a tenth higher.
        reach = min(best - ledger.profit, 0.1 * np.abs(prizes).sum() or math.inf)
        if not math.isfinite(reach):
            break
        trial = prizes + stride * reach / np.sum(direction**2) * direction
        bound, slope = _bound_and_slope(relaxation, trial)
        direction += _NEW_SLOPE_SHARE * (slope - direction)
        ledger.count()
        if bound < best - 1e-4 * reach:
            best, prizes, failures = bound, trial, 0
            ledger.prove(bound)
        elif (failures := failures + 1) == _PATIENCE or bound > best + reach:
            stride, failures = stride / 2, 0
    return prizes


def _bound_and_slope(relaxation: Relaxation, prizes: F2) -> tuple[float, F2]:
    """No two tours start with the same order, so each order's best tour counts once at most."""
    bound, shares = best_orders(relaxation.tables, relaxation.servable, prizes.sum(axis=0))
    visits = np.zeros_like(prizes)
    for number, kind in enumerate(relaxation.kinds):
        networks = [relaxation.networks[side][number] for side in BOTH_SIDES]
        sides = [CompletionBounds(networks[s], networks[s].cost, prizes[s]) for s in BOTH_SIDES]
        gains = [-completion.by_first_stop() for completion in sides]
        ranked = [np.argsort(-gain, kind="stable") for gain in gains]
        gain, used = best_trucks(kind, [gains[side][ranked[side]] for side in BOTH_SIDES])
        bound += gain
        for side in BOTH_SIDES:
            for first in ranked[side][:used]:
                if gains[side][first] > 0:
                    sides[side].add_visits(first, visits[side])
    return bound, shares - visits
