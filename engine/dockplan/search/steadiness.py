"""Keeps a new plan as like the old one as it can be without earning less."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from dockplan.model.checking.rules import evaluate, without_strays
from dockplan.model.day.instance import SIDES, Instance, Side, Truck, anonymous
from dockplan.model.plan.ranking import rank_of
from dockplan.model.plan.routes import Plan, Route, is_same
from dockplan.model.plan.schedule import Evaluation
from dockplan.model.under_way.commitments import Commitments
from dockplan.search.timetable import Timekeeper, is_timed, with_times_of

Checked = tuple[Plan, Evaluation]
# A truck, the number of one of its rounds, and a side.
_Tour = tuple[str, int, Side]

# With the fewest changes, a stop is moved only for so many times what an average stop costs.
STOPS_A_CHANGE = 2.0
_CHANGES_A_SHEET = 0.25
# Each trial drives a whole plan. One kind of trial may drive about this many stops in all.
_STOPS_TO_DRIVE = 10_000


def change_penalty_of(instance: Instance, old: Evaluation) -> float:
    """Gives what moving one stop must gain. Where driving is free, the margins give the scale."""
    cost = old.driving_cost + old.fixed_cost + old.duty_cost
    if not 0 < cost < math.inf:
        cost = math.fsum(abs(instance.order_by_id[name].margin) for name in old.served) / 4 or 1.0
    stops = sum(len(instance.order_by_id[name].own_sides) for name in old.served)
    return STOPS_A_CHANGE * cost / max(1, stops)


def on_usual_trucks(instance: Instance, plan: Plan, usual: Plan, kept: Commitments) -> Plan:
    """Among trucks that are alike, gives each day's work to the one that had most of its stops."""
    named = {order.stop(side).truck for order in instance.orders for side in SIDES}
    named |= {*kept.past, *(truck for truck, _ in kept.fixed), *(i.truck for i in kept.incidents)}
    kind_of = {t.id: t if t.id in named else anonymous(t) for t in instance.trucks}
    shared = Counter[tuple[str, str]]()
    for side in SIDES:
        homes = usual.carriers(side)
        for order, truck in plan.carriers(side).items():
            if (home := homes.get(order, "")) in kind_of and kind_of[home] == kind_of[truck]:
                shared[truck, home] += 1
    stays = ((route.truck, route.truck) for route in plan.routes)
    given: dict[str, str] = {}
    free: dict[Truck, dict[str, None]] = defaultdict(dict)
    for truck, kind in kind_of.items():
        free[kind][truck] = None
    for truck, home in (*sorted(shared, key=lambda pair: (-shared[pair], len({*pair}))), *stays):
        if truck not in given and free[kind_of[home]].pop(home, False) is None:
            given[truck] = home
    for route in (route for route in plan.routes if route.truck not in given):
        given[route.truck] = next(iter(free[kind_of[route.truck]]))
        del free[kind_of[route.truck]][given[route.truck]]
    work = {given[truck]: routes for truck, routes in plan.routes_by_truck.items()}
    return plan.with_routes(replace(route, truck=t) for t in kind_of for route in work.get(t, ()))


def steadied(
    instance: Instance, found: Checked, usual: Plan, kept: Commitments, fewest_changes: bool
) -> Checked:
    """Gives back every truck, tour and time of the `usual` plan that it costs nothing to.

    With the fewest changes, a driver's times are also kept at a small cost in wages.
    """
    usual = without_strays(instance, usual, [])
    timekeeper, old = Timekeeper(instance, kept), evaluate(instance, usual)
    if (relabelled := on_usual_trucks(instance, found[0], usual, kept)) != found[0]:
        found = _if_as_good(instance, (relabelled, evaluate(instance, relabelled)), found)
    tries = max(1, _STOPS_TO_DRIVE // (2 * len(found[1].served) + 2))
    for tours in list(_changes_for_nothing(instance, found, (usual, old)))[:tries]:
        restored = _with_tours_of(usual, tours, found[0])
        if not any(kept.broken_by(restored)):
            found = _if_as_good(instance, timekeeper.best_timed(restored), found)
    if old.profit >= found[1].profit - _noise(old) and not any(kept.broken_by(usual)):
        found = _if_as_good(instance, timekeeper.best_timed(usual), found)
    leeway = _CHANGES_A_SHEET * change_penalty_of(instance, old) if fewest_changes else 0.0
    return _with_usual_times(instance, found, usual, tries, leeway)


def _if_as_good(instance: Instance, trial: Checked, found: Checked, leeway: float = 0.0) -> Checked:
    """Takes the trial if it gives up nothing, and breaks no rule that the other keeps."""
    new, old = trial[1], found[1]
    is_as_good = rank_of(instance, new).dominates(rank_of(instance, old), _noise(old) + leeway)
    return trial if is_as_good and set(new.violations) <= set(old.violations) else found


def _noise(sums: Evaluation) -> float:
    """Gives what adding the same money up in another order may change."""
    return 1e-11 * (sums.driving_cost + sums.fixed_cost + sums.duty_cost) + 1e-14 * abs(
        sums.revenue
    )


def _changes_for_nothing(
    instance: Instance, found: Checked, before: Checked
) -> Iterator[set[_Tour]]:
    """Finds groups of tours that traded stops only among themselves, and drive no cheaper."""
    import networkx as nx  # slow to load, and a first plan does without it

    (usual, old), (plan, new) = before, found
    tours = _tours_of(usual), _tours_of(plan)
    changed = [key for key in tours[0] | tours[1] if tours[0].get(key, ()) != tours[1].get(key, ())]
    links: nx.Graph[_Tour | tuple[str, str]] = nx.Graph()
    links.add_nodes_from(changed)
    for key in changed:
        for order in (*tours[0].get(key, ()), *tours[1].get(key, ())):
            stays = (order in old.served) == (order in new.served)
            links.add_edge(key, (order, f"at the {key[2]}" if stays else "as a whole"))

    costs = _driving_costs(instance, old), _driving_costs(instance, new)
    for nodes in nx.connected_components(links):
        group = {node for node in nodes if len(node) == 3}
        was, now = (math.fsum(each.get(key, 0.0) for key in group) for each in costs)
        if was <= now * (1 + 1e-9) and not any(node[1] == "as a whole" for node in nodes):
            yield group


def _tours_of(plan: Plan) -> dict[_Tour, tuple[str, ...]]:
    return {(r.truck, n, side): r.tour(side) for n, r in plan.numbered_routes() for side in SIDES}


def _driving_costs(instance: Instance, evaluation: Evaluation) -> dict[_Tour, float]:
    return {
        (day.truck, tour.round, tour.side): tour.km * instance.truck_by_id[day.truck].cost_per_km
        for day in evaluation.trucks
        for tour in day.tours
    }


def _with_tours_of(usual: Plan, keys: set[_Tour], plan: Plan) -> Plan:
    old = _tours_of(usual)
    tours = _tours_of(plan) | {key: old.get(key, ()) for key in keys}
    return plan.with_routes(
        Route(truck, tours.get((truck, n, "pickup"), ()), tours.get((truck, n, "delivery"), ()))
        for truck in plan.routes_by_truck | usual.routes_by_truck
        for n in range(1, 1 + max(len(p.routes_by_truck.get(truck, ())) for p in (plan, usual)))
    )


def _with_usual_times(
    instance: Instance, found: Checked, usual: Plan, tries: int, leeway: float
) -> Checked:
    """Gives the old times back to trucks with the same stops: all at once, or else one by one."""
    # Routes are equal if their trucks and stops are, whatever their times.
    old = {route: route for route in usual.routes if is_timed(route)}
    same = [t for t, routes in found[0].routes_by_truck.items() if old.keys() >= set(routes)]
    for trucks in [same, *([truck] for truck in same)]:
        routes = (with_times_of(old[r], r) if r.truck in trucks else r for r in found[0].routes)
        if tries and not is_same(trial := found[0].with_routes(routes), found[0]):
            found, tries = (
                _if_as_good(instance, (trial, evaluate(instance, trial)), found, leeway),
                tries - 1,
            )
    return found
