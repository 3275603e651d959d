"""No bound lies below a valid plan, whatever the unit of money and however wild one figure is."""

import random
from dataclasses import replace

import pytest

from dockplan import Limits, Order, Stop, Truck, solve
from dockplan.exact.paper_milp.method import prove_with_arcs
from dockplan.exact.proof import prove_with_tours
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.solving.result import is_proven
from support.brute_force import best_profit
from support.days import line_day, random_tiny_day

PROVERS = pytest.mark.parametrize("prover", [prove_with_arcs, prove_with_tours])


def in_other_money(day, scale):
    return replace(
        day,
        budget=day.budget and day.budget * scale,
        orders=tuple(
            replace(o, buy_price=o.buy_price * scale, sell_price=o.sell_price * scale)
            for o in day.orders
        ),
        trucks=tuple(
            replace(t, cost_per_km=t.cost_per_km * scale, fixed_cost=t.fixed_cost * scale)
            for t in day.trucks
        ),
    )


def with_a_wild_figure(day, seed):
    rng = random.Random(seed)
    wild = rng.choice([1e-9, 3e5, 7e8, 5.7e11])
    order, truck = day.orders[0], day.trucks[0]
    unused = {"excluded": True, "required": False}
    order, spare = rng.choice(
        [
            (replace(order, sell_price=wild), None),
            (replace(order, buy_price=wild), None),
            (replace(order, buy_price=wild, sell_price=wild + 50), None),
            (replace(order, sell_price=wild, **unused), None),
            (replace(order, buy_price=wild, **unused), None),
            (replace(order, quantity=wild), None),
            (order, replace(truck, fixed_cost=wild)),
            (order, replace(truck, cost_per_km=wild)),
            (order, replace(truck, capacity=wild)),
            (order, replace(truck, speed=max(wild, 1e-3))),
        ]
    )
    trucks = (
        (*day.trucks[:2], replace(spare, id=f"T{len(day.trucks[:2]) + 1}")) if spare else day.trucks
    )
    return replace(day, orders=(order, *day.orders[1:]), trucks=trucks)


def proves(prover, day, grain):
    """Checks every bound on the way. `grain` is an amount of money that is nothing on this day."""
    best, findings = best_profit(day), []
    ledger = Ledger(day, send=findings.append)
    prover(ledger)
    if best is not None:
        least = best - grain - 2e-13 * abs(best)
        assert min(ledger.bound, *(finding.bound for finding in findings), best) >= least, day.name
    return ledger.closed


@PROVERS
@pytest.mark.parametrize("scale", [1e-6, 1e-3, 1e4, 1e9])
def test_a_day_is_proven_in_any_unit_of_money(prover, scale):
    for seed in range(12):
        day = in_other_money(random_tiny_day(seed, orders=3 + seed % 2), scale)
        assert proves(prover, day, 1e-4 * scale), seed


@PROVERS
def test_one_wild_figure_gives_no_false_bound_and_seldom_spoils_the_proof(prover):
    days = [
        with_a_wild_figure(random_tiny_day(seed, 3 + seed % 2), seed) for seed in (748, *range(59))
    ]
    assert sum(proves(prover, day, 0.005) for day in days) >= 54


@pytest.mark.parametrize("method", ["milp", "exact"])
def test_a_barcode_for_a_price_and_a_truck_priced_out_change_nothing(method):
    wanted = Order("A", 5, Stop("20"), Stop("-20"), 10, 26.03)
    barcode = Order("B", 5, Stop("30"), Stop("-30"), 10, 570123456789, excluded=True)
    day = line_day([wanted, barcode], [Truck("T1", 9), Truck("Hire", 9, fixed_cost=999_999_999)])
    result = solve(day, method, Limits(seconds=20))
    assert (result.profit, result.status) == (pytest.approx(0.15), "optimal")


@PROVERS
def test_a_price_that_nearly_takes_a_huge_budget_is_no_hindrance(prover):
    small = [Order(f"O{n}", 1, Stop(str(n)), Stop(str(-n)), 40, 99) for n in (1, 2, 3)]
    huge = Order("huge", 1, Stop("1"), Stop("-1"), 1e9 - 50, 1e9 + 100)
    ledger = Ledger(line_day([huge, *small], budget=1e9))
    prover(ledger)
    assert (ledger.closed, ledger.profit) == (True, pytest.approx(150 + 59 - 4))


def test_a_bound_that_is_a_little_higher_is_no_proof():
    assert not is_proven(5e-4, 5.0005e-4) and not is_proven(8e12, 8e12 + 500)
    assert is_proven(0.3, 0.1 + 0.2)
