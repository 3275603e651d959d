"""Between plans and chromosomes."""

from dataclasses import dataclass

import numpy as np

from dockplan.kernel.arrays import I1, I2
from dockplan.kernel.paper.chromosomes import Chromosomes
from dockplan.kernel.tables import plan_from_numbers
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.plan.routes import Plan

_LAST = 2**31 - 1


@dataclass(frozen=True, eq=False)
class Strings:
    """`genes[side]` is string 1 or 3: order numbers, and higher numbers that separate trucks.

    `served[order]` is that order's bit in strings 2 and 4.
    """

    genes: I2
    served: I1

    def tours(self, side: int) -> list[list[int]]:
        """Each truck's orders, in driving order."""
        served = self.served.tolist()
        tours: list[list[int]] = [[]]
        for gene in self.genes[side].tolist():
            if gene >= len(served):
                tours.append([])
            elif served[gene]:
                tours[-1].append(gene)
        return tours

    def plan(self, instance: Instance) -> Plan:
        routes = zip(range(len(instance.trucks)), self.tours(0), self.tours(1), strict=True)
        return plan_from_numbers(instance, routes)

    def truck_at(self, side: int, position: int) -> int:
        return int(np.count_nonzero(self.genes[side, :position] >= len(self.served)))

    def position_of(self, side: int, gene: int) -> int:
        return int(np.argmax(self.genes[side] == gene))


def strings_in(pool: Chromosomes, slot: int) -> Strings:
    return Strings(np.asarray(pool.genes)[slot].copy(), np.asarray(pool.served)[slot].copy())


def genes_of(trucks_of_orders: I1, sequence: I1, trucks: int) -> I1:
    """One side's string, from each order's truck and a key that sorts the stops of a tour."""
    owners = np.concatenate([trucks_of_orders, np.arange(trucks - 1)])
    keys = np.concatenate([sequence, np.full(trucks - 1, np.inf)])
    return np.lexsort((keys, owners)).astype(np.int32)


def strings_of(instance: Instance, plan: Plan) -> Strings:
    """Any plan is taken: unknown names are passed over, and so is an order with one stop only."""
    order_number = {order.id: number for number, order in enumerate(instance.orders)}
    truck_number = {truck.id: number for number, truck in enumerate(instance.trucks)}
    owners = np.full((2, len(order_number)), len(truck_number) - 1, np.int32)
    sequence = np.full_like(owners, _LAST)
    for truck in plan.routes_by_truck:
        for side_number, side in enumerate(SIDES):
            for rank, name in enumerate(plan.stops_of(truck, side)):
                if truck in truck_number and name in order_number:
                    owners[side_number, order_number[name]] = truck_number[truck]
                    sequence[side_number, order_number[name]] = rank
    genes = [genes_of(owners[side], sequence[side], len(truck_number)) for side in (0, 1)]
    return Strings(np.stack(genes), (sequence.max(axis=0) < _LAST).astype(np.int32))
