"""The cuts that put a pickup before its delivery, and stops that share a place."""

import random

import numpy as np
import pytest

from dockplan import Dock, Order, Stop, Truck
from dockplan.exact import branch_and_price
from dockplan.exact.bound import column_generation, tour_pricing
from dockplan.exact.bound.cut_rows import HandOverCut, coefficients
from dockplan.exact.bound.finding_cuts import Mixture, hand_over_cuts
from dockplan.exact.proof import prove_with_tours
from dockplan.exact.relaxed_day.tours import RelaxedTour
from dockplan.exact.solver.best_so_far import Ledger
from support.brute_force import best_profit
from support.days import line_day


def crowded_day(seed):
    """Few places, each with several stops, and windows that leave little time at the dock."""
    rng = random.Random(seed)

    def stop(opens):
        place = rng.choice(["-25", "10", "30"])
        return Stop(place, opens, opens + rng.choice([10, 40, 120]), rng.choice([0, 5, 20]))

    orders = [
        Order(f"O{n}", 2, stop(start), stop(start + rng.choice([50, 90])), 0, 45)
        for n, start in enumerate(rng.choices([20, 40, 60, 90], k=5))
    ]
    return line_day(orders, [Truck(f"T{n}", 8) for n in range(2 + seed % 2)], Dock("0", 0))


def test_the_cut_lies_between_a_delivery_that_leaves_and_a_pickup_that_is_not_back():
    tours = [
        RelaxedTour(0, 0, (0,), 1, 500, 1),
        RelaxedTour(0, 0, (0,), 1, 700, 1),
        RelaxedTour(1, 0, (0,), 1, -600, 1),
    ]
    mixture = Mixture(tours, np.array([0.5, 0.5, 1]), np.ones(1))
    assert hand_over_cuts(mixture) == [HandOverCut(0, 640)]
    assert coefficients([HandOverCut(0, 640)], tours, 1).tolist() == [[0, -1, -1]]
    assert hand_over_cuts(Mixture(tours[::2], np.ones(2), np.ones(1))) == []


@pytest.mark.parametrize("most_listed", [0, 17])
def test_crowded_days_are_proven_with_the_cuts_in_force(monkeypatch, most_listed):
    made = []

    def noted(mixture):
        made.extend(cuts := hand_over_cuts(mixture))
        return cuts

    monkeypatch.setattr(column_generation, "hand_over_cuts", noted)
    monkeypatch.setattr(tour_pricing, "_MOST_ORDERS_LISTED", most_listed)
    monkeypatch.setattr(branch_and_price, "_FEW_TOURS", 0)
    for seed in range(50):
        day, findings = crowded_day(seed), []
        best, ledger = best_profit(day), Ledger(day, send=findings.append)
        prove_with_tours(ledger)
        assert min(finding.bound for finding in findings) >= best - 1e-6, seed
        assert (ledger.closed, ledger.profit) == (True, pytest.approx(best)), seed
    assert len(made) > 10
