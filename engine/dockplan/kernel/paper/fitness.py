# cython: infer_types=True
"""Decodes a chromosome into timed tours, and works out its penalised fitness, (26) to (33).

    fitness = profit − γ × minutes late − λ × units over capacity − θ × money over budget

All pickup tours are driven and unloaded first. A truck then loads once every truck that it takes
goods from has unloaded, and drives its deliveries. Lateness carries on to the later stops.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.day import Day
    from dockplan.kernel.paper.chromosomes import Chromosomes
    from dockplan.kernel.paper.codes import (
        CHILD,
        DELIVERY_LATENESS,
        DELIVERY_OVERLOAD,
        FEASIBLE,
        FITNESS,
        OVERSPEND,
        PICKUP_COST,
        PICKUP_LATENESS,
        PICKUP_OVERLOAD,
        PROFIT,
    )

# A leg with no road counts as this much lateness, so that fewer such legs are fitter.
NO_ROAD_MINUTES = 1440.0


class Fitness:
    """Evaluates the CHILD slot. `cost`, `lateness` and `overload` are its running sums."""

    def __init__(self, pool: Chromosomes, penalties: tuple[float, float, float]) -> None:
        day: Day = pool.day
        self.day = day
        self.pool = pool
        self.per_minute, self.per_unit, self.per_money = penalties
        self.no_road_minutes = NO_ROAD_MINUTES
        self.carrier = np.zeros((2, day.orders), np.int32)
        self.starts = np.zeros((2, day.trucks + 1), np.int32)
        self.unloaded_at = np.zeros(day.trucks)
        self.cost = self.lateness = self.overload = 0.0

    def evaluate(self) -> cython.void:
        """Fill in the scores of the CHILD slot."""
        self.broken = False
        self.decode(0)
        self.decode(1)
        profit: cython.double = 0.0
        spent: cython.double = 0.0
        for order in range(self.day.orders):
            if self.pool.served[CHILD, order]:
                profit += self.day.margin[order]
                spent += self.day.purchase[order]
        overspend: cython.double = self.excess(spent - self.day.budget)
        self.cost = 0.0
        penalty: cython.double = self.per_money * overspend + self.pickups()
        penalty += self.deliveries()
        self.pool.scores[CHILD, OVERSPEND] = overspend
        self.pool.scores[CHILD, PROFIT] = profit - self.cost
        self.pool.scores[CHILD, FITNESS] = profit - self.cost - penalty
        self.pool.scores[CHILD, FEASIBLE] = not self.broken

    def keeps_choices(self) -> cython.bint:
        """Tell whether the child just evaluated keeps pins, and required and excluded orders.

        These have no penalty: only repair sees to them.
        """
        for order in range(self.day.orders):
            served: cython.bint = self.pool.served[CHILD, order] != 0
            if self.day.excluded[order] if served else self.day.required[order]:
                return False
            for side in range(2):
                pin: cython.int = self.day.pinned[side, order]
                if served and pin >= 0 and pin != self.carrier[side, order]:
                    return False
        return True

    def decode(self, side: cython.int) -> cython.void:
        """Note where each truck's genes start, and which truck has each order."""
        truck: cython.int = 0
        for position in range(self.pool.length):
            gene: cython.int = self.pool.genes[CHILD, side, position]
            if gene < self.day.orders:
                self.carrier[side, gene] = truck
            else:
                truck += 1
                self.starts[side, truck] = position + 1
        self.starts[side, truck + 1] = self.pool.length + 1

    def pickups(self) -> cython.double:
        """Drive and unload; returns the penalties for (27) and (31)."""
        self.lateness = self.overload = 0.0
        for truck in range(self.day.trucks):
            back: cython.double = self.drive(0, truck, self.day.shift_start[truck])
            self.unloaded_at[truck] = back + self.handling(self.transferred(0, truck))
        self.pool.scores[CHILD, PICKUP_COST] = self.cost
        self.pool.scores[CHILD, PICKUP_LATENESS] = self.lateness
        self.pool.scores[CHILD, PICKUP_OVERLOAD] = self.overload
        return self.per_minute * self.lateness + self.per_unit * self.overload

    def deliveries(self) -> cython.double:
        """Load and drive; returns the penalties for (29) and (32)."""
        self.lateness = self.overload = 0.0
        for truck in range(self.day.trucks):
            ready: cython.double = self.unloaded_at[truck]
            used: cython.bint = False
            for position in range(self.starts[1, truck], self.starts[1, truck + 1] - 1):
                order: cython.int = self.pool.genes[CHILD, 1, position]
                if self.pool.served[CHILD, order]:
                    ready = max(ready, self.unloaded_at[self.carrier[0, order]])
                    used = True
            if used:
                self.drive(1, truck, ready + self.handling(self.transferred(1, truck)))
            for position in range(self.starts[0, truck], self.starts[0, truck + 1] - 1):
                used |= self.pool.served[CHILD, self.pool.genes[CHILD, 0, position]] != 0
            if used:
                self.cost += self.day.fixed_cost[truck]
        self.pool.scores[CHILD, DELIVERY_LATENESS] = self.lateness
        self.pool.scores[CHILD, DELIVERY_OVERLOAD] = self.overload
        return self.per_minute * self.lateness + self.per_unit * self.overload

    def drive(self, side: cython.int, truck: cython.int, now: cython.double) -> cython.double:
        """Add up a tour's cost and violations; returns when it is back."""
        here: cython.int = self.day.dock
        load: cython.double = 0.0
        for position in range(self.starts[side, truck], self.starts[side, truck + 1] - 1):
            order: cython.int = self.pool.genes[CHILD, side, position]
            if self.pool.served[CHILD, order]:
                now += self.leg(side, truck, here, order)
                now = max(now, self.day.opens[side, order])
                self.lateness += self.excess(now - self.day.closes[side, order])
                now += self.day.service[side, order]
                load += self.day.quantity[order]
                here = order
        if here != self.day.dock:
            now += self.leg(side, truck, here, self.day.dock)
            self.lateness += self.excess(now - self.day.shift_end[truck])
            self.overload += self.excess(load - self.day.capacity[truck])
        return now

    def leg(
        self, side: cython.int, truck: cython.int, origin: cython.int, target: cython.int
    ) -> cython.double:
        """Add a leg's cost; returns its minutes."""
        here, there = self.day.place[side, origin], self.day.place[side, target]
        km: cython.double = self.day.km[side, here, there]
        drive: cython.double = self.day.drive[side, here, there]
        if km >= self.day.never or drive >= self.day.never:
            self.lateness += self.excess(self.no_road_minutes)
            return 0.0
        self.cost += km * self.day.cost_per_km[truck]
        return float(drive * self.day.pace[truck])

    def transferred(self, side: cython.int, truck: cython.int) -> cython.double:
        """Return the quantity that a truck unloads for other trucks, or loads from them."""
        quantity: cython.double = 0.0
        for position in range(self.starts[side, truck], self.starts[side, truck + 1] - 1):
            order: cython.int = self.pool.genes[CHILD, side, position]
            if self.pool.served[CHILD, order] and self.carrier[1 - side, order] != truck:
                quantity += self.day.quantity[order]
        return quantity

    def handling(self, quantity: cython.double) -> cython.double:
        """Return the minutes that it takes to unload or to load this quantity."""
        return self.day.setup_minutes + self.day.minutes_per_unit * quantity if quantity else 0.0

    def excess(self, amount: cython.double) -> cython.double:
        """Return a violation, or 0 if it is within the tolerance; note that a rule is broken."""
        if amount <= self.day.slack:
            return 0.0
        self.broken = True
        return amount
