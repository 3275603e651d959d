# cython: infer_types=True
"""The best times for moments that must lie so far apart, each with a worth for being later.

This small LP is the dual of a flow problem, solved by successive shortest paths. Every moment
starts at its earliest and only ever moves later, so of the best answers it gives the earliest.
"""

import cython
import numpy as np

ENDLESS = cython.declare(cython.double, 1e300)
NOTHING = cython.declare(cython.double, 1e-9)


@cython.final
@cython.cclass
class Moments:
    def __init__(self, most: int, most_pairs: int) -> None:
        self.time, self.latest, self.excess, self.distance = np.zeros((4, most))
        self.first_arc, self.came_by, self.reached = np.zeros((3, most), np.int32)
        self.is_seen = np.zeros(most, np.int32)
        # Arcs come in pairs, an arc's reverse being `arc ^ 1`. One with `room` is never violated.
        self.lag, self.room = np.zeros((2, 2 * most_pairs))
        self.next_arc, self.target = np.zeros((2, 2 * most_pairs), np.int32)
        self.count = self.arcs = 0

    def add(
        self, earliest: cython.double, latest: cython.double, worth: cython.double
    ) -> cython.int:
        node: cython.int = self.count
        self.count += 1
        self.time[node] = earliest
        self.latest[node] = latest
        self.excess[node] = worth
        self.first_arc[node] = -1
        return node

    def keep_apart(self, first: cython.int, second: cython.int, lag: cython.double) -> cython.void:
        """All that the first has to wait for must have been said by now."""
        self.time[second] = max(self.time[second], self.time[first] + lag)
        self._add_arc(first, second, lag, ENDLESS)
        self._add_arc(second, first, -lag, 0.0)

    def hold_together(
        self, first: cython.int, second: cython.int, most: cython.double, price: cython.double
    ) -> cython.void:
        """Each minute beyond `most` between the two has the price. Said after all `keep_apart`."""
        paid: cython.double = price if self.time[second] - self.time[first] > most else 0.0
        self.excess[first] += paid
        self.excess[second] -= paid
        self._add_arc(second, first, -most, price - paid)
        self._add_arc(first, second, most, paid)

    def _add_arc(
        self, origin: cython.int, target: cython.int, lag: cython.double, room: cython.double
    ) -> cython.void:
        self.target[self.arcs] = target
        self.lag[self.arcs] = lag
        self.room[self.arcs] = room
        self.next_arc[self.arcs] = self.first_arc[origin]
        self.first_arc[origin] = self.arcs
        self.arcs += 1

    def solve(self) -> cython.void:
        """A moment that cannot keep its `latest` stays as early as it can."""
        for source in range(self.count - 1, -1, -1):
            while self.excess[source] > NOTHING:
                self._send(source, self._nearest_sink(source))

    def _nearest_sink(self, source: cython.int) -> cython.int:
        """Move the source later, with all that it pushes, until something resists. Gives that."""
        self.settled = self.seen = 0
        self._reach(source, 0.0, -1)
        sink, limit = source, ENDLESS
        while self.settled < self.seen:
            nearest = self.settled
            for other in range(self.settled + 1, self.seen):
                if self.distance[self.reached[other]] < self.distance[self.reached[nearest]]:
                    nearest = other
            node = self.reached[nearest]
            distance = self.distance[node]
            if distance >= limit:
                break
            self.reached[nearest] = self.reached[self.settled]
            self.reached[self.settled] = node
            self.settled += 1
            free = 0.0 if self.excess[node] < -NOTHING else self.latest[node] - self.time[node]
            if distance + max(0.0, free) < limit:
                sink, limit = node, distance + max(0.0, free)
            arc = self.first_arc[node]
            while arc >= 0:
                if self.room[arc] > NOTHING:
                    slack = self.time[self.target[arc]] - self.time[node] - self.lag[arc]
                    if distance + slack < limit:
                        self._reach(self.target[arc], distance + max(0.0, slack), arc)
                arc = self.next_arc[arc]
        for index in range(self.seen):
            node = self.reached[index]
            self.time[node] += max(0.0, limit - self.distance[node])
            self.is_seen[node] = False
        return sink

    def _reach(self, node: cython.int, distance: cython.double, arc: cython.int) -> cython.void:
        if not self.is_seen[node]:
            self.is_seen[node] = True
            self.reached[self.seen] = node
            self.seen += 1
        elif distance >= self.distance[node]:
            return
        self.distance[node] = distance
        self.came_by[node] = arc

    def _send(self, source: cython.int, sink: cython.int) -> cython.void:
        """A sink that wants nothing has reached its `latest`, which resists without end."""
        wants: cython.bint = self.excess[sink] < -NOTHING
        amount = min(self.excess[source], -self.excess[sink]) if wants else self.excess[source]
        node = sink
        while node != source:
            amount = min(amount, self.room[self.came_by[node]])
            node = self.target[self.came_by[node] ^ 1]
        node = sink
        while node != source:
            self.room[self.came_by[node]] -= amount
            self.room[self.came_by[node] ^ 1] += amount
            node = self.target[self.came_by[node] ^ 1]
        self.excess[source] -= amount
        if wants:
            self.excess[sink] += amount
