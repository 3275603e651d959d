# cython: infer_types=True
"""The optimal timing of events under difference constraints, as a minimum-cost flow.

    maximise    the sum of weight[e] * time[e]
    subject to  earliest[e] <= time[e] <= latest[e]    and    time[b] - time[a] >= lag

A truck's start has its wage as weight and its end the negative, so the optimum has the least wages.
The dual of this LP is a flow problem: weights are supplies, constraints are arcs and times are node
potentials. It is solved by successive shortest paths, as it runs
in most iterations of a search, which rules out a general LP solver.

Every event starts at its earliest and only moves later, so of the best answers it gives the
earliest.
"""

import cython
import numpy as np

UNBOUNDED = cython.declare(cython.double, 1e300)
EPSILON = cython.declare(cython.double, 1e-9)


@cython.final
@cython.cclass
class TimingLp:
    """`add` the events, then the gaps between them, and `solve`. The answer is in `time`."""

    def __init__(self, most: int, most_pairs: int) -> None:
        self.time, self.latest, self.supply, self.distance = np.zeros((4, most))
        self.first_arc, self.parent_arc, self.reached = np.zeros((3, most), np.int32)
        self.is_seen = np.zeros(most, np.int32)
        # Arcs come in pairs, an arc's reverse being `arc ^ 1`. Capacity left enforces its gap.
        self.lag, self.capacity = np.zeros((2, 2 * most_pairs))
        self.next_arc, self.target = np.zeros((2, 2 * most_pairs), np.int32)
        self.count = self.arcs = 0

    def add(
        self, earliest: cython.double, latest: cython.double, weight: cython.double
    ) -> cython.int:
        """Adds an event, and gives its number. A positive weight wants it to be late."""
        node: cython.int = self.count
        self.count += 1
        self.time[node] = earliest
        self.latest[node] = latest
        self.supply[node] = weight
        self.first_arc[node] = -1
        return node

    def add_least_gap(
        self, first: cython.int, second: cython.int, lag: cython.double
    ) -> cython.void:
        """Keeps `second` at least `lag` after `first`, whose own gaps must be added already."""
        self.time[second] = max(self.time[second], self.time[first] + lag)
        self._add_arc(first, second, lag, UNBOUNDED)
        self._add_arc(second, first, -lag, 0.0)

    def add_soft_most_gap(
        self, first: cython.int, second: cython.int, most: cython.double, penalty: cython.double
    ) -> cython.void:
        """Penalises each minute beyond `most` between two events. Add it after all least gaps."""
        paid: cython.double = penalty if self.time[second] - self.time[first] > most else 0.0
        self.supply[first] += paid
        self.supply[second] -= paid
        self._add_arc(second, first, -most, penalty - paid)
        self._add_arc(first, second, most, paid)

    def _add_arc(
        self, origin: cython.int, target: cython.int, lag: cython.double, capacity: cython.double
    ) -> cython.void:
        self.target[self.arcs] = target
        self.lag[self.arcs] = lag
        self.capacity[self.arcs] = capacity
        self.next_arc[self.arcs] = self.first_arc[origin]
        self.first_arc[origin] = self.arcs
        self.arcs += 1

    def solve(self) -> cython.void:
        """Sends all supply to sinks. An event that cannot keep its `latest` stays early."""
        for source in range(self.count - 1, -1, -1):
            while self.supply[source] > EPSILON:
                self._send(source, self._nearest_sink(source))

    def _nearest_sink(self, source: cython.int) -> cython.int:
        """Moves the source later, with all that it pushes, until a sink stops it. Gives that sink.

        This is Dijkstra's search, with the slack of a constraint as the length of its arc. A sink
        is an event that wants to be early, or one that has reached its `latest`.
        """
        self.settled = self.seen = 0
        self._reach(source, 0.0, -1)
        sink, limit = source, UNBOUNDED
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
            free = 0.0 if self.supply[node] < -EPSILON else self.latest[node] - self.time[node]
            if distance + max(0.0, free) < limit:
                sink, limit = node, distance + max(0.0, free)
            arc = self.first_arc[node]
            while arc >= 0:
                if self.capacity[arc] > EPSILON:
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
        """Relaxes an arc: notes a shorter way to a node."""
        if not self.is_seen[node]:
            self.is_seen[node] = True
            self.reached[self.seen] = node
            self.seen += 1
        elif distance >= self.distance[node]:
            return
        self.distance[node] = distance
        self.parent_arc[node] = arc

    def _send(self, source: cython.int, sink: cython.int) -> cython.void:
        """Augments the flow along the path to the sink. One at its `latest` takes any amount."""
        has_demand: cython.bint = self.supply[sink] < -EPSILON
        amount = min(self.supply[source], -self.supply[sink]) if has_demand else self.supply[source]
        node = sink
        while node != source:
            amount = min(amount, self.capacity[self.parent_arc[node]])
            node = self.target[self.parent_arc[node] ^ 1]
        node = sink
        while node != source:
            self.capacity[self.parent_arc[node]] -= amount
            self.capacity[self.parent_arc[node] ^ 1] += amount
            node = self.target[self.parent_arc[node] ^ 1]
        self.supply[source] -= amount
        if has_demand:
            self.supply[sink] += amount
