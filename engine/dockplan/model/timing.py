"""When things happen on a tour and at the dock. Only the kernels work this out as well."""

import math
from collections.abc import Iterable

from dockplan.model.instance import Instance, Side, Stop, Truck
from dockplan.model.plan import Plan
from dockplan.model.schedule import Handling, Tour, TruckDay, Visit
from dockplan.model.travel import leg_between


def serve(stop: Stop, arrival: float) -> tuple[float, float]:
    """When service starts and ends, for a truck that arrives then."""
    start = max(arrival, stop.open)
    return start, start + stop.service_minutes


def drive(
    instance: Instance, truck: Truck, side: Side, orders: Iterable[str], departure: float
) -> Tour:
    """The times and loads of one tour that leaves the dock at `departure`."""
    carried = [instance.order_by_id[name] for name in orders]
    total = math.fsum(order.quantity for order in carried)
    load, direction = (0.0, 1) if side == "pickup" else (total, -1)
    here, now, visits = instance.dock.place, departure, []
    for order in carried:
        stop = order.stop(side)
        leg_km, leg_minutes = leg_between(instance, here, stop.place, truck)
        arrival = now + leg_minutes
        start, now = serve(stop, arrival)
        load = max(0.0, round(load + direction * order.quantity, 9))
        visits.append(Visit(order.id, stop.place, leg_km, arrival, start, now, load))
        here = stop.place
    leg_km, leg_minutes = leg_between(instance, here, instance.dock.place, truck)
    km = sum(visit.leg_km for visit in visits) + leg_km
    return Tour(side, departure, tuple(visits), now + leg_minutes, km, total)


def quantity_of(instance: Instance, orders: Iterable[str]) -> float:
    return math.fsum(instance.order_by_id[name].quantity for name in orders)


def _handling(instance: Instance, orders: list[str], start: float) -> Handling | None:
    if not orders:
        return None
    quantity = quantity_of(instance, orders)
    end = start + instance.dock.handling_minutes(quantity)
    return Handling(start, end, tuple(orders), quantity)


def truck_days(
    instance: Instance, plan: Plan, picker: dict[str, str], deliverer: dict[str, str]
) -> tuple[TruckDay, ...]:
    inbound: dict[str, tuple[Tour | None, Handling | None]] = {}
    unloaded_at: dict[str, float] = {}
    for route in plan.routes:
        truck = instance.truck_by_id[route.truck]
        pickup = drive(instance, truck, "pickup", route.pickups, instance.shift(truck)[0])
        handed_over = [name for name in route.pickups if deliverer.get(name) != truck.id]
        unloading = _handling(instance, handed_over, pickup.back)
        inbound[truck.id] = (pickup if route.pickups else None, unloading)
        unloaded_at[truck.id] = unloading.end if unloading else pickup.back

    days = []
    for route in plan.routes:
        truck = instance.truck_by_id[route.truck]
        taken_over = [name for name in route.deliveries if picker.get(name) != truck.id]
        givers = [picker[name] for name in taken_over if name in picker]
        last = max([truck.id, *givers], key=unloaded_at.__getitem__)
        loading = _handling(instance, taken_over, unloaded_at[last])
        leaves = loading.end if loading else unloaded_at[last]
        delivery = None
        if route.deliveries:
            delivery = drive(instance, truck, "delivery", route.deliveries, leaves)
        waits_for = None if last == truck.id else last
        days.append(TruckDay(truck.id, *inbound[truck.id], loading, delivery, waits_for))
    return tuple(days)
