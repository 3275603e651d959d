"""The bound from single legs, against brute force and on a tour that is known."""

import math

import pytest

from dockplan import Dock, Instance, Order, Place, Plan, Route, Stop, Truck
from dockplan.exact.bound import leg_lp
from dockplan.exact.relaxed_day.tours import Relaxation
from dockplan.exact.relaxed_day.truck_kinds import kinds_of
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.kernel.site import Site
from dockplan.kernel.tables import tables_of
from support.brute_force import best_profit
from support.days import random_tiny_day
from support.site_brute_force import solved_site_day


def relaxed(day):
    tables, site = tables_of(day), Site(day)
    return Relaxation(tables, site, kinds_of(tables, site, 8))


def test_no_round_gives_less_than_the_best_plan_earns():
    days = [(day := random_tiny_day(seed), best_profit(day)) for seed in range(120)]
    rounds = 0
    for day, best in [*days, *map(solved_site_day, range(40))]:
        program = leg_lp._Program(relaxed(day))
        while best is not None and (bound := program.solve()) is not None:
            rounds += 1
            assert bound >= best - 1e-6, day.name
            if not program.grow():
                break
    assert rounds > 150


def test_it_proves_two_long_tours_round_a_circle():
    turns = [2 * math.pi * n / 31 for n in range(31)]
    places = tuple(Place(f"P{n}", 50 * math.cos(a), 50 * math.sin(a)) for n, a in enumerate(turns))
    orders = tuple(Order(p.id, 1, Stop(p.id), Stop(p.id), required=True) for p in places[1:])
    day = Instance(Dock("P0"), places, (Truck("T1", 30, fixed_cost=40),), orders)
    names = tuple(order.id for order in orders)
    ledger = Ledger(day, Plan((Route("T1", names, names),)))
    leg_lp.bound_by_legs(ledger, relaxed(day))
    assert ledger.bound == pytest.approx(-40 - 2 * 31 * 100 * math.sin(math.pi / 31))
