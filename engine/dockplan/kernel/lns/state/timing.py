# cython: infer_types=True
"""Hands the tours of both sides to the timetable."""

import cython

from dockplan.kernel.timetable.stating import MOST_NUDGES, Times, nudges_for, stated_times

if not cython.compiled:
    from dockplan.kernel.lns.state.tours import Tours
    from dockplan.kernel.timetable.nudging import Nudger
    from dockplan.kernel.timetable.timetable import Timetable

# On a day this small one door or one break decides the plan, and there is time to try them all.
MOST_ORDERS_NUDGED = 10


@cython.final
@cython.cclass
class Timer:
    def __init__(self, pickups: Tours, deliveries: Tours) -> None:
        self.day, self.pickups, self.deliveries = pickups.day, pickups, deliveries
        self.timetable = Timetable(pickups.site)
        self.chains, self.nudger = self.timetable.chains, Nudger(self.timetable)
        self.tries = MOST_NUDGES if self.day.orders <= MOST_ORDERS_NUDGED else 0

    def run(self, most_overrun: cython.double) -> cython.void:
        """The search's own timetable. Past `most_overrun`, its wages may be out of date."""
        self._lay_out()
        if self.tries:
            self.nudger.settle(self.tries)
            self.nudger.forget()
        else:
            self.timetable.settle(most_overrun)

    def times(self, thorough: bool) -> dict[int, Times]:
        """Those of the search, or after more trying ones that are at least as good."""
        self._lay_out()
        self.nudger.settle(self.tries or (nudges_for(self.chains.steps) if thorough else 0))
        times = stated_times(self.timetable)
        self.nudger.forget()
        return times

    def _lay_out(self) -> cython.void:
        self.chains.clear()
        for truck in range(self.day.trucks):
            if self.pickups.tours_of[truck]:
                self.chains.add_truck(truck, self.day.shift_start[truck], self.day.shift_end[truck])
                self.due, self.stocked = self.day.never, 0.0
                way_back = self._add_stops(self.pickups, truck)
                stop = self.deliveries.after[self.day.orders + truck]
                while stop < self.day.orders:
                    if self.pickups.by_others[stop]:
                        self.stocked = max(self.stocked, self.day.opens[0, stop])
                    stop = self.deliveries.after[stop]
                unloading = self._handling(self.pickups, truck)
                loading = self._handling(self.deliveries, truck)
                self.chains.add_dock(way_back, unloading, self.due, loading, self.stocked)
                self.chains.end_truck(self._add_stops(self.deliveries, truck))
        for chain in range(self.chains.count):
            taker = self.chains.truck[chain]
            stop = self.deliveries.before[self.day.orders + taker]
            while stop < self.day.orders:
                giver = self.pickups.truck_of[stop]
                if giver >= 0 and giver != taker:
                    self.chains.add_hand_over(giver, taker)
                stop = self.deliveries.before[stop]

    def _add_stops(self, tours: Tours, truck: cython.int) -> cython.double:
        """In driving order. Gives the minutes from the last of them to the dock."""
        side, dock = tours.side, self.day.orders
        node: cython.int = dock + truck
        while True:
            here: cython.int = min(node, dock)
            node = tours.before[node] if side else tours.after[node]
            there: cython.int = min(node, dock)
            origin, target = (there if side else here), (here if side else there)
            way = tours.way(origin, target, truck)
            if node >= dock:
                return way
            check_in = tours.check_in(origin, target) if tours.has_stop_rules else 0.0
            opens, closes = self.day.opens[side, node], self.day.closes[side, node]
            self.chains.add_stop(side, node, way, check_in, opens, closes, tours.service[node])
            if side == 0 and tours.others_across[node]:
                self.due = min(self.due, self.day.closes[1, node])

    def _handling(self, tours: Tours, truck: cython.int) -> cython.double:
        if tours.handed_count[truck] == 0:
            return 0.0
        quantity: cython.double = tours.handed_quantity[truck]
        return self.day.setup_minutes + self.day.minutes_per_unit * quantity
