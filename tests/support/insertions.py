"""Every way to add an order to a plan in which no other stop moves."""

from itertools import product

from dockplan import Route, evaluate
from dockplan.insight.slots import with_stop
from dockplan.reasons.insertions import Slot


def insertions(instance, plan, name):
    """Every plan with the order added that keeps the rules, by its profit."""
    routes = {route.truck: route for route in plan.routes}

    def slots(side):
        for truck in instance.trucks:
            stops = routes.get(truck.id, Route(truck.id)).tour(side)
            yield from (Slot(truck.id, position) for position in range(len(stops) + 1))

    for pickup, delivery in product(slots("pickup"), slots("delivery")):
        added = with_stop(with_stop(plan, name, "pickup", pickup), name, "delivery", delivery)
        if (evaluation := evaluate(instance, added)).feasible:
            yield evaluation.profit, added
