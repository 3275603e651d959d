"""The rules of a day, in plain Python. Every plan passes here before it is shown or saved."""

import math
from collections.abc import Container, Iterator, Set
from dataclasses import replace

from dockplan.model.checking.doors import door_violations
from dockplan.model.checking.driving import truck_days
from dockplan.model.checking.timing import latest_arrival, quantity_of
from dockplan.model.day.instance import (
    LOADS,
    SIDES,
    TOLERANCE,
    Instance,
    Order,
    Side,
    Stop,
    Truck,
    or_infinity,
)
from dockplan.model.plan.routes import Plan, RoundKey, Route, is_round, rounds_by_order
from dockplan.model.plan.schedule import (
    Evaluation,
    HandOver,
    Rule,
    Stranded,
    Tour,
    TruckDay,
    Violation,
    Visit,
)
from dockplan.model.wording import clock, count, duration, excess, listing, money, number


def evaluate(instance: Instance, plan: Plan) -> Evaluation:
    """Drive the plan through a valid day. Any plan is accepted: its faults become violations."""
    violations: list[Violation] = []
    plan = without_strays(instance, plan, violations)
    picker, deliverer = (rounds_by_order(plan, side) for side in SIDES)
    days, faults = truck_days(instance, plan, picker)
    faults = [*(v for day in days for v in _truck_violations(instance, day)), *faults]
    violations += (_naming_round(instance, plan, fault) for fault in faults)
    violations += door_violations(instance.dock, days)
    served = [instance.order_by_id[name] for name in picker | deliverer]
    aboard = {name for route in plan.routes for name in route.aboard}
    served = [o for o in served if _is_served(o, picker, deliverer) and o.id not in aboard]
    if plan.now is not None:
        served = [o for o in served if not (o.excluded and o.delivery.by_others)]
    names = frozenset(order.id for order in served)
    stranded = {each.order: each for each in _stranded(instance, plan, names)}
    bought = (*served, *(instance.order_by_id[name] for name in stranded))
    purchases = math.fsum(order.purchase for order in bought)
    violations += _choice_violations(instance, picker, deliverer, purchases, stranded)
    used = [(instance.truck_by_id[day.truck], day.km) for day in days]
    return Evaluation(
        trucks=days,
        hand_overs=_hand_overs(instance, picker, deliverer),
        served=names,
        revenue=math.fsum(order.revenue for order in served),
        purchases=purchases,
        driving_cost=math.fsum(km * truck.cost_per_km for truck, km in used if truck.cost_per_km),
        fixed_cost=math.fsum(truck.fixed_cost for truck, _ in used),
        violations=tuple(violations),
        duty_cost=math.fsum(day.duty_cost for day in days),
        stranded=tuple(stranded.values()),
    )


def _naming_round(instance: Instance, plan: Plan, fault: Violation) -> Violation:
    """Put a fault's round before its sentence, unless the truck can have only that one."""
    if fault.round is None or fault.truck is None or fault.rule == "circle":
        return fault
    if (
        max(instance.truck_by_id[fault.truck].max_rounds, len(plan.routes_by_truck[fault.truck]))
        > 1
    ):
        return replace(fault, message=f"Round {fault.round}: {fault.message}")
    return replace(fault, round=None)


def _stranded(instance: Instance, plan: Plan, served: Set[str]) -> Iterator[Stranded]:
    """Name the goods that are bought and not delivered. Before the day begins, they are faults."""
    if plan.now is None:
        return
    holder = {name: route.truck for route in plan.routes for name in route.aboard}
    lost = plan.breakdowns
    for name in dict.fromkeys([*holder, *plan.carriers("pickup")]):
        if name in served:
            continue
        truck = holder.get(name)
        where = "at the dock" if truck is None else f"on {truck}"
        if truck in lost:
            text = f"is stranded {where}, which is out of service from {clock(lost[truck])}"
        elif instance.order_by_id[name].excluded:
            text = f"was cancelled too late, so it is bought and stays {where}"
        else:
            text = f"is bought but not delivered, and stays {where}"
        yield Stranded(name, truck, f"{name} {text}.")


def _is_served(order: Order, picker: Container[str], deliverer: Container[str]) -> bool:
    picked = order.id in picker or order.pickup.by_others
    return picked and (order.id in deliverer or order.delivery.by_others)


def without_strays(instance: Instance, plan: Plan, violations: list[Violation]) -> Plan:
    """Take out, as violations, what cannot be driven: unknown names, repeats and others' stops.

    A truck keeps the rounds that are beyond its limit, unless the day knows no rounds or yards.
    """
    routes: list[Route] = []
    trucks: set[str] = set()
    seen: set[tuple[Side, str]] = set()

    def known(route: Route, side: Side) -> Iterator[str]:
        for name in route.tour(side):
            if name not in instance.order_by_id:
                message = f"{route.truck} has a {side} for {name}, which is no order of this day."
                violations.append(Violation("unknown", message, route.truck, name))
            elif (side, name) in seen:
                message = f"The {side} of {name} is in the plan twice."
                violations.append(Violation("duplicate", message, route.truck, name))
            elif instance.order_by_id[name].stop(side).by_others:
                message = f"{route.truck} has the {side} of {name}, which others make."
                violations.append(Violation("others", message, route.truck, name))
            else:
                seen.add((side, name))
                yield name

    for route in plan.routes:
        if route.truck not in instance.truck_by_id:
            message = f"The plan uses {route.truck}, which is no truck of this day."
            violations.append(Violation("unknown", message, route.truck))
        elif not is_round(route):
            continue
        elif route.truck in trucks and not instance.has_rounds_or_yards:
            message = f"{route.truck} has two routes, but may make only one round."
            violations.append(Violation("duplicate", message, route.truck))
        else:
            pickups, deliveries = (tuple(known(route, side)) for side in SIDES)
            is_whole = (pickups, deliveries) == (route.pickups, route.deliveries)
            routes.append(
                route if is_whole else replace(route, pickups=pickups, deliveries=deliveries)
            )
            trucks.add(route.truck)
    carried = {name for side, name in seen if side == "delivery"}

    def with_known_goods(route: Route) -> Route:
        goods = (name for name in dict.fromkeys(route.aboard) if name in instance.order_by_id)
        aboard = (name for name in goods if name not in carried and plan.now is not None)
        return replace(route, aboard=tuple(aboard))

    return plan.with_routes(with_known_goods(r) if r.aboard else r for r in routes)


def _hand_overs(
    instance: Instance, picker: dict[str, RoundKey], deliverer: dict[str, RoundKey]
) -> tuple[HandOver, ...]:
    passed: dict[tuple[RoundKey, RoundKey], list[str]] = {}
    for name, giver in picker.items():
        if (taker := deliverer.get(name, giver)) != giver:
            passed.setdefault((giver, taker), []).append(name)
    return tuple(
        HandOver(giver, taker, tuple(names), quantity_of(instance, names), given_in, taken_in)
        for ((giver, given_in), (taker, taken_in)), names in passed.items()
    )


def _truck_violations(instance: Instance, day: TruckDay) -> Iterator[Violation]:
    truck = instance.truck_by_id[day.truck]
    if len(day.rounds) > truck.max_rounds:
        made = count(len(day.rounds), "round")
        message = f"{truck.id} makes {made}, but may make only {truck.max_rounds}."
        yield Violation("rounds", message, truck.id)
    for tour in day.tours:
        faults = [
            *_load_violations(instance, truck, tour),
            *_tour_violations(instance, truck, tour),
        ]
        # Deliveries that lead on to another round have no end of their own.
        if tour.side == "pickup" or tour.round == day.rounds[-1].number:
            faults += _late_end(instance, truck, tour)
        for fault in faults:
            yield replace(fault, round=tour.round)
    yield from _day_violations(instance, truck, day)


def _load_violations(instance: Instance, truck: Truck, tour: Tour) -> Iterator[Violation]:
    rules: tuple[Rule, ...] = ("capacity", "weight", "volume")
    for rule, (measure, limit, unit) in zip(rules, LOADS, strict=True):
        if (most := getattr(truck, limit)) is None:
            continue
        loads = (getattr(instance.order_by_id[visit.order], measure) for visit in tour.visits)
        load = tour.load if rule == "capacity" else math.fsum(loads)
        if load > most + TOLERANCE:
            message = (
                f"{truck.id} carries {number(load)}{unit} on its {tour.side} tour, "
                f"but holds {number(most)}{unit}."
            )
            yield Violation(rule, message, truck.id)


def _tour_violations(instance: Instance, truck: Truck, tour: Tour) -> Iterator[Violation]:
    for visit in tour.visits:
        order = instance.order_by_id[visit.order]
        stop = order.stop(tour.side)
        if (order.needs or stop.needs) and (lacks := order.needs_at(tour.side) - set(truck.has)):
            message = (
                f"{truck.id} lacks {listing(sorted(lacks))} for the {tour.side} of {order.id}."
            )
            yield Violation("equipment", message, truck.id, order.id)
        if stop.truck not in (None, truck.id):
            message = f"The {tour.side} of {visit.order} is pinned to {stop.truck}, not {truck.id}."
            yield Violation("pin", message, truck.id, visit.order)
        if or_infinity(stop.close) + TOLERANCE < visit.start < math.inf:
            yield _too_late(truck, tour.side, stop, visit)
    if math.isinf(tour.km + tour.back):
        for step in tour.steps:
            if step.kind == "drive" and math.isinf(step.km + step.minutes):
                message = f"{truck.id} has no road from {step.origin} to {step.place}."
                yield Violation("road", message, truck.id)


def _late_end(instance: Instance, truck: Truck, tour: Tour) -> Iterator[Violation]:
    end = latest_arrival(instance, truck, tour.destination)
    if end + TOLERANCE < tour.back and math.isfinite(tour.km + tour.back):
        what, limit = f"is back from its {tour.side} tour", "its day ends"
        if instance.has_rounds_or_yards:
            place = "the dock" if tour.destination == instance.dock.place else tour.destination
            what = f"reaches {place}" if tour.way_back else f"is done at {place}"
            limit = limit if end == truck.end else "the dock closes"
        late = f"{clock(tour.back)}, {excess(tour.back - end)} after {limit} at {clock(end)}"
        yield Violation("shift", f"{truck.id} {what} at {late}.", truck.id)


def _too_late(truck: Truck, side: Side, stop: Stop, visit: Visit) -> Violation:
    close, what = or_infinity(stop.close), f"the {side} of {visit.order}"
    late = f"{clock(visit.start)}, {excess(visit.start - close)} after it closes at {clock(close)}"
    if visit.start - visit.wait <= close + TOLERANCE:
        message = f"{truck.id} finds {what} shut until {late}."
        return Violation("closed", message, truck.id, visit.order)
    verb = "reaches" if visit.start == visit.arrival else "can start"
    return Violation("window", f"{truck.id} {verb} {what} at {late}.", truck.id, visit.order)


def _day_violations(instance: Instance, truck: Truck, day: TruckDay) -> Iterator[Violation]:
    hours: tuple[tuple[Rule, str, float | None], ...] = (
        ("duty", "is on duty for", truck.max_duty_minutes),
        ("driving", "drives", truck.max_driving_minutes),
    )
    for rule, verb, most in hours:
        if (
            most is not None
            and most + TOLERANCE < (spent := getattr(day, f"{rule}_minutes")) < math.inf
        ):
            over = f"{excess(spent - most)} over its limit of {duration(most)}"
            yield Violation(rule, f"{truck.id} {verb} {duration(spent)}, {over}.", truck.id)
    if (lost := day.out_of_service) is not None:
        for step in (step for step in day.steps_of("serve") if step.start > lost + TOLERANCE):
            message = f"{truck.id} is out of service from {clock(lost)}, before {step.order}."
            yield Violation("shift", message, truck.id, step.order, step.round)
    unloadings = (step for step in day.handlings if step.kind == "unload")
    for name, step in ((name, each) for each in unloadings for name in each.orders):
        stop, unloaded = instance.order_by_id[name].delivery, step.end
        if stop.by_others and (close := or_infinity(stop.close)) + TOLERANCE < unloaded < math.inf:
            message = (
                f"{truck.id} has {name} unloaded at {clock(unloaded)}, "
                f"{excess(unloaded - close)} after it is collected at {clock(close)}."
            )
            yield Violation("others", message, truck.id, name, step.round)


def _choice_violations(
    instance: Instance,
    picker: Container[str],
    deliverer: Container[str],
    purchases: float,
    stranded: Container[str],
) -> Iterator[Violation]:
    if purchases > (budget := or_infinity(instance.budget)) + TOLERANCE:
        over = money(purchases - budget)
        yield Violation("budget", f"Purchases are {over} over the budget of {money(budget)}.")
    for order in (order for order in instance.orders if order.id not in stranded):
        picked, delivered = order.id in picker, order.id in deliverer
        if picked == delivered and not (order.required or order.excluded):
            continue
        is_served = _is_served(order, picker, deliverer)
        if picked != delivered and not is_served:
            half = "picked up but not delivered" if picked else "delivered but not picked up"
            yield Violation("one-sided", f"{order.id} is {half}.", order=order.id)
        elif order.required and not is_served:
            yield Violation("required", f"{order.id} is required but not served.", order=order.id)
        elif order.excluded and is_served:
            yield Violation("excluded", f"{order.id} is excluded but served.", order=order.id)
