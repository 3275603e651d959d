# cython: infer_types=True
"""Hands the tours of both sides to the timetable."""

import cython

if not cython.compiled:
    from dockplan.kernel.lns.base_timer import BaseTimer
    from dockplan.kernel.lns.solution.tours import Tours


@cython.cclass
class Timer(BaseTimer):
    """The timer of a day on which each truck drives one round."""

    def __init__(self, pickups: Tours, deliveries: Tours) -> None:
        BaseTimer.__init__(self, pickups.site)
        self.day, self.pickups, self.deliveries = pickups.day, pickups, deliveries

    def estimated_wages(self) -> cython.double:
        return self.pickups.duty.total_wages

    def lay_out(self) -> cython.void:
        """Writes the tours and the hand-overs into the timetable's chains."""
        self.chains.clear()
        for truck in range(self.day.trucks):
            if self.pickups.tour_count[truck]:
                self.chains.add_truck(truck, self.day.shift_start[truck], self.day.shift_end[truck])
                self.chains.add_dock(
                    self._add_stops(self.pickups, truck),
                    self.pickups.handling(truck),
                    -self.pickups.last_others_finish[truck],
                    self.deliveries.handling(truck),
                    max(0.0, self.deliveries.last_others_finish[truck]),
                )
                self.chains.end_truck(self._add_stops(self.deliveries, truck))
        for chain in range(self.chains.count):
            taker = self.chains.truck[chain]
            stop = self.deliveries.predecessor[self.day.orders + taker]
            while stop < self.day.orders:
                giver = self.pickups.truck_of[stop]
                if giver >= 0 and giver != taker:
                    self.chains.add_hand_over(self.chains.chain_of[giver], chain)
                stop = self.deliveries.predecessor[stop]

    def _add_stops(self, tours: Tours, truck: cython.int) -> cython.double:
        """Adds a tour's stops in driving order. Gives the minutes from the last one to the dock."""
        side = tours.side
        node: cython.int = self.day.orders + truck
        while True:
            previous, node = node, tours.predecessor[node] if side else tours.successor[node]
            origin, target = (node if side else previous), (previous if side else node)
            drive = tours.driving(origin, target, truck)
            if node >= self.day.orders:
                return drive
            check_in = tours.check_in(origin, target) if tours.has_stop_rules else 0.0
            opens, closes = self.day.opens[side, node], self.day.closes[side, node]
            self.chains.add_stop(side, node, drive, check_in, opens, closes, tours.service[node])
