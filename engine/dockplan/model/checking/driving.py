"""Drives all of a plan's rounds, in an order in which goods are unloaded before they are loaded."""

from collections.abc import Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from dockplan.model.checking.doors import number_doors
from dockplan.model.checking.timing import Driver, earliest_start, goods_given, goods_taken
from dockplan.model.day.instance import TOLERANCE, Instance
from dockplan.model.plan.grouping import truck_day_of
from dockplan.model.plan.routes import Plan, RoundKey, Route
from dockplan.model.plan.schedule import TruckDay, Violation
from dockplan.model.wording import listing


def truck_days(
    instance: Instance, plan: Plan, picker: Mapping[str, RoundKey]
) -> tuple[tuple[TruckDay, ...], list[Violation]]:
    """Drive every route, and give the trucks' days and the faults in their timing."""
    routes, unloaded_at = plan.routes_by_truck, {}
    drivers = {truck: _driver_of(instance, plan, truck) for truck in routes}
    for truck, driver in drivers.items():
        unloaded_at[truck, 1] = _bring_in(instance, driver, routes[truck][0])
    loadings, circles = _order_of_loading(plan, picker)
    for truck, number in loadings:
        driver, route = drivers[truck], routes[truck][number - 1]
        _load(instance, driver, route, picker, unloaded_at)
        if route.deliveries:
            driver.set_off("delivery", route.leave)
            driver.make_stops("delivery", route.deliveries)
        if number < len(routes[truck]):
            driver.round += 1
            unloaded_at[truck, number + 1] = _bring_in(instance, driver, routes[truck][number])
        else:
            _go_home(instance, driver, route)
    number_doors(instance.dock, [driver.steps for driver in drivers.values()])
    days = tuple(_day_of(instance, driver) for driver in drivers.values())
    return days, [*circles, *(fault for driver in drivers.values() for fault in driver.faults)]


def _order_of_loading(
    plan: Plan, picker: Mapping[str, RoundKey]
) -> tuple[list[RoundKey], list[Violation]]:
    """Put each round's loading after those that it depends on, and name the circles among them.

    Between two loadings a truck waits for nobody, so goods from a giver's round depend only on
    its loading of the round before. A circle is cut, so that the plan can still be shown.
    """
    if len(plan.routes) == len(plan.routes_by_truck):
        return [(truck, 1) for truck in plan.routes_by_truck], []
    # By loading and by one that must come before it, the orders that tie the two.
    needs: dict[RoundKey, dict[RoundKey, list[str]]] = {}
    for number, route in plan.numbered_routes():
        own = needs[route.truck, number] = {}
        for name in route.deliveries:
            giver, given_in = picker.get(name, (route.truck, 1))
            if given_in > 1:
                own.setdefault((giver, given_in - 1), []).append(name)
        if number > 1:
            own[route.truck, number - 1] = []
    circles: list[Violation] = []
    while True:
        try:
            return [*TopologicalSorter(needs).static_order()], circles
        except CycleError as error:
            links = [(late, early) for early, late in pairwise(error.args[1]) if needs[late][early]]
            circles.append(_circle({late: needs[late].pop(early) for late, early in links}, picker))


def _circle(awaited: Mapping[RoundKey, list[str]], picker: Mapping[str, RoundKey]) -> Violation:
    links = [
        f"{taker} loads {listing(names)} in round {number}, which "
        f"{picker[names[0]][0]} unloads only in round {picker[names[0]][1]}."
        for (taker, number), names in awaited.items()
    ]
    (truck, number), names = next(iter(awaited.items()))
    message = " ".join(["Hand-overs wait for each other in a circle.", *links])
    return Violation("circle", message, truck, names[0], number)


def _driver_of(instance: Instance, plan: Plan, name: str) -> Driver:
    truck, routes = instance.truck_by_id[name], plan.routes_by_truck[name]
    breaks = (time for route in routes for time in route.breaks)
    incidents = [each for each in plan.incidents if each.truck == name]
    driver = Driver(instance, truck, earliest_start(instance, truck), breaks, incidents)
    driver.here = instance.start_of(truck)
    return driver


def _bring_in(instance: Instance, driver: Driver, route: Route) -> float:
    """Drive a round's pickups, unload what does not stay on board, and say when that is done."""
    if route.pickups or driver.here != instance.dock.place:
        driver.set_off("pickup", route.start)
        driver.make_stops("pickup", route.pickups)
        driver.end_tour(instance.dock.place)
    if given := goods_given(route):
        driver.handle("unload", given, route.unload)
    return driver.now


def _load(
    instance: Instance,
    driver: Driver,
    route: Route,
    picker: Mapping[str, RoundKey],
    unloaded_at: Mapping[RoundKey, float],
) -> None:
    if taken := goods_taken(route):
        givers = [giver for name in taken if (giver := picker.get(name)) and giver in unloaded_at]
        last = max([(route.truck, driver.round), *givers], key=unloaded_at.__getitem__)
        stops = [instance.order_by_id[name].pickup for name in taken if name not in picker]
        ready = max([unloaded_at[last], *(stop.open for stop in stops if stop.by_others)])
        is_decisive = last[0] != route.truck and ready <= unloaded_at[last] + TOLERANCE
        driver.handle("load", taken, route.load, ready, last[0] if is_decisive else None)


def _go_home(instance: Instance, driver: Driver, last: Route) -> None:
    home = instance.end_of(instance.truck_by_id[last.truck])
    if home is not None and (last.deliveries or home != driver.here):
        if not last.deliveries:
            driver.make_stops("delivery", ())
        driver.end_tour(home)
    driver.end_stint()


def _day_of(instance: Instance, driver: Driver) -> TruckDay:
    day = truck_day_of(driver.steps, driver.out_of_service)
    hourly = instance.truck_by_id[day.truck].cost_per_hour
    return replace(day, duty_cost=day.duty_minutes / 60 * hourly) if hourly else day
