"""Plans to and from the kernel's form: by [side, node], the next node of each tour's ring."""

import numpy as np

from dockplan.kernel.arrays import I2
from dockplan.kernel.tables import plan_from_numbers
from dockplan.model.day.instance import Instance
from dockplan.model.plan.routes import Plan


def tours_of(after: list[int], orders: int) -> list[list[int]]:
    """Each truck's stops on one side, in the kernel's direction."""
    tours = []
    for node in after[orders:]:
        tour = []
        while node < orders:
            tour.append(node)
            node = after[node]
        tours.append(tour)
    return tours


def plan_from_rings(instance: Instance, rings: I2) -> Plan:
    pickups, deliveries = (tours_of(after, len(instance.orders)) for after in rings.tolist())
    return plan_from_numbers(
        instance,
        (
            (truck, inbound, outbound[::-1])
            for truck, (inbound, outbound) in enumerate(zip(pickups, deliveries, strict=True))
            if inbound or outbound
        ),
    )


def rings_of(instance: Instance, plan: Plan) -> I2:
    orders = len(instance.orders)
    order_node = {order.id: node for node, order in enumerate(instance.orders)}
    dock_node = {truck.id: node for node, truck in enumerate(instance.trucks, orders)}
    rings = np.tile(np.arange(orders + len(instance.trucks), dtype=np.int32), (2, 1))
    for route in plan.routes:
        for side, tour in enumerate([route.pickups, route.deliveries[::-1]]):
            ring = [dock_node[route.truck], *(order_node[order] for order in tour)]
            rings[side, ring] = [*ring[1:], ring[0]]
    return rings
