"""Both provers, run in this process, against the true optimum of tiny days."""

import math
import random
from dataclasses import replace
from functools import cache

import pytest

from dockplan.exact import branch_and_price
from dockplan.exact.bound import column_generation, tour_pricing
from dockplan.exact.paper_milp.method import prove_with_arcs
from dockplan.exact.proof import prove_with_tours
from dockplan.exact.relaxed_day.truck_kinds import kinds_of
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.model.day.instance import Dock, Order, Stop, Truck
from support.brute_force import best_profit
from support.days import line_day, random_tiny_day
from support.site_brute_force import solved_site_day


def busy_dock_day(seed):
    """Like trucks, a slow dock and early deliveries: who hands what to whom decides the plan."""
    rng = random.Random(seed)

    def stop(opens):
        return Stop(str(rng.randint(-30, 30)), opens, opens + rng.choice([30, 60, 120]))

    orders = [
        Order(
            f"O{i}", rng.randint(2, 7), stop(rng.randint(0, 60)), stop(rng.randint(70, 170)), 0, 60
        )
        for i in range(5)
    ]
    fixed_cost = rng.choice([0, 30])
    trucks = [Truck(f"T{k}", rng.choice([9, 13]), fixed_cost=fixed_cost) for k in range(3)]
    return line_day(orders, trucks, Dock("0", 0, None, rng.choice([5, 20]), rng.choice([2, 5])))


@cache
def solved(seed):
    day = busy_dock_day(seed) if seed % 5 == 4 else random_tiny_day(seed, orders=2 + seed % 5)
    best = best_profit(day)
    return day, -math.inf if best is None else best


def run(prover, seed):
    """Every bound on the way is checked, since a run may be stopped after any of them."""
    day, best = solved(seed)
    findings = []
    ledger = Ledger(day, send=findings.append)
    prover(ledger)
    assert all(finding.bound >= best - 1e-6 for finding in findings), seed
    assert ledger.profit <= best + 1e-6, seed
    return ledger, best


def assert_proves(prover, seeds):
    for seed in seeds:
        ledger, best = run(prover, seed)
        assert ledger.closed, seed
        assert ledger.profit == pytest.approx(best, abs=1e-6), seed


def test_the_days_include_hopeless_and_profitable_ones():
    optima = [solved(seed)[1] for seed in range(40)]
    assert -math.inf in optima
    assert sum(best > 0 for best in optima) > 20


def test_the_arc_model_proves_the_optimum():
    assert_proves(prove_with_arcs, [seed for seed in range(40) if seed % 5 != 4 or seed < 5])


def test_the_tour_model_proves_the_optimum():
    assert_proves(prove_with_tours, range(40))


def test_branching_to_the_end_proves_the_optimum(monkeypatch):
    monkeypatch.setattr(branch_and_price, "_FEW_TOURS", 0)
    assert_proves(prove_with_tours, range(40))


def test_pools_that_are_too_small_still_give_valid_bounds(monkeypatch):
    monkeypatch.setattr(branch_and_price, "_FEW_TOURS", 0)
    monkeypatch.setattr(branch_and_price, "_POOL_SIZES", (6, 12))
    monkeypatch.setattr(branch_and_price, "best_branches", lambda master, gap: None)
    assert not all([run(prove_with_tours, seed)[0].closed for seed in range(25)])  # noqa: C419


def test_trucks_merged_into_one_kind_still_give_valid_bounds(monkeypatch):
    monkeypatch.setattr(branch_and_price, "kinds_of", lambda *day, most: kinds_of(*day, 1))
    for seed in range(25):
        run(prove_with_tours, seed)


def test_pricing_that_is_cut_short_gives_no_false_bound(monkeypatch):
    monkeypatch.setattr(tour_pricing, "_MOST_ORDERS_LISTED", 0)
    monkeypatch.setattr(tour_pricing, "_WIDTHS", (1, 2, 1))
    for seed in range(25):
        run(prove_with_tours, seed)


def test_an_unfinished_master_gives_no_false_bound(monkeypatch):
    monkeypatch.setattr(column_generation, "_CONVERGED", 100)
    for seed in range(25):
        run(prove_with_tours, seed)


@pytest.mark.parametrize("prover", [prove_with_arcs, prove_with_tours])
class TestByHand:
    def proven(self, prover, day):
        ledger = Ledger(day)
        prover(ledger)
        assert ledger.closed
        return ledger.profit

    def test_stops_at_one_place_cannot_form_a_loop_of_their_own(self, prover):
        near = Order("near", 1, Stop("1"), Stop("1"), sell_price=10)
        far = [Order(f"O{i}", 1, Stop("50"), Stop("-50"), sell_price=100) for i in range(3)]
        assert self.proven(prover, line_day([near, *far])) == pytest.approx(310 - 100 - 102)

    def test_a_truck_may_still_be_unloading_after_its_shift(self, prover):
        order = Order("O", 10, Stop("30", truck="early"), Stop("-30"), sell_price=50)
        day = line_day([order], [Truck("early", 10, end=420), Truck("late", 10)])
        assert self.proven(prover, day) == pytest.approx(500 - 120)

    @pytest.mark.parametrize(("close", "profit"), [(490, 380), (489.9999, 0)])
    def test_a_hand_over_fits_to_the_second(self, prover, close, profit):
        # Back at 420, 20 minutes to unload and 20 to load, then 30 to drive.
        order = Order("O", 10, Stop("30", truck="A"), Stop("-30", 0, close, truck="B"), 0, 50)
        day = line_day([order], [Truck("A", 10), Truck("B", 10)])
        assert self.proven(prover, day) == pytest.approx(profit)

    def test_no_trucks(self, prover):
        order = Order("O", 1, Stop("1"), Stop("2"), sell_price=100)
        assert self.proven(prover, line_day([order], [])) == 0


@pytest.mark.parametrize("first_seed", range(0, 120, 40))
def test_no_bound_of_a_site_day_is_below_its_best_plan(first_seed):
    tight = 0
    for seed in range(first_seed, first_seed + 40):
        day, best = solved_site_day(seed)
        findings = []
        ledger = Ledger(day, send=findings.append)
        prove_with_tours(ledger)
        if best is not None:
            assert all(finding.bound >= best - 1e-6 for finding in findings), seed
            tight += best > 0 and ledger.bound <= 1.15 * best
    assert tight >= 10


def test_the_bound_counts_the_wages_for_driving_service_arrival_and_stock():
    order = Order("A", 4, Stop("0", by_others=True), Stop("30", service_minutes=6), 0, 100)
    day = line_day([order], [Truck("T1", 9, cost_per_hour=60)], Dock("0", minutes_per_unit=2))
    ledger = Ledger(replace(day, places=(day.places[0], replace(day.places[1], arrival_minutes=9))))
    prove_with_tours(ledger)
    assert ledger.bound == pytest.approx(400 - 60 - (60 + 6 + 9 + 8))
