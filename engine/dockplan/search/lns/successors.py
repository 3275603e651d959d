"""Plans to and from the kernel's form: by [side, node], the next node of each tour."""

import numpy as np

from dockplan.kernel.arrays import I2
from dockplan.kernel.tables import plan_from_numbers
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan


def _tours_of(successor: list[int], orders: int) -> list[list[int]]:
    """Lists each truck's stops on one side, in the kernel's direction."""
    tours = []
    for node in successor[orders:]:
        tour = []
        while node < orders:
            tour.append(node)
            node = successor[node]
        tours.append(tour)
    return tours


def plan_from_successors(instance: Instance, successors: I2) -> Plan:
    pickups, deliveries = (
        _tours_of(successor, len(instance.orders)) for successor in successors.tolist()
    )
    return plan_from_numbers(
        instance,
        (
            (truck, inbound, outbound[::-1])
            for truck, (inbound, outbound) in enumerate(zip(pickups, deliveries, strict=True))
            if inbound or outbound
        ),
    )


def successors_of(instance: Instance, plan: Plan) -> I2:
    orders = len(instance.orders)
    order_node = {order.id: node for node, order in enumerate(instance.orders)}
    dock_node = {truck.id: node for node, truck in enumerate(instance.trucks, orders)}
    successors = np.tile(np.arange(orders + len(instance.trucks), dtype=np.int32), (2, 1))
    for [route] in plan.routes_by_truck.values():
        for side, tour in enumerate([route.pickups, route.deliveries[::-1]]):
            nodes = [dock_node[route.truck], *(order_node[order] for order in tour)]
            successors[side, nodes] = [*nodes[1:], nodes[0]]
    return successors
