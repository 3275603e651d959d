# cython: infer_types=True
"""A forward labelling algorithm, which grows tours from the dock stop by stop.

A label is one partial tour: its last stop, its parent label, its reduced cost so far, and its
resources, which are time, load, weight, volume and when it is due back.

    take a label -> extend it to each stop -> feasible? -> can it still pay? -> not dominated?

Labels wait in buckets by load or, where everything fits in a truck, by time, and the lowest bucket
goes first. Subclasses say which stops are forbidden next, and when one label dominates another.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.tours.completion import CompletionBounds
from dockplan.kernel.tours.duals import Duals
from dockplan.kernel.tours.network import BLOCKED, Network

# Multiplying a single bit by this de Bruijn number leaves a different top six bits for each.
_BIT_SPREADER = 0x03F79D71B4CB0A89
# A search gives up after comparing this many pairs of labels, which takes a few seconds.
_MOST_COMPARISONS = 500_000_000


class Labels:
    """Finds the tours whose reduced cost is under `ceiling`, with at most `most` labels.

    A label is an index into parallel arrays, and label 0 is the dock. `parity` has a bit for each
    subset-row cut, set after an odd number of visits to its triple. `complete` says whether the
    search was exhaustive.
    """

    def __init__(self, network: Network, duals: Duals, ceiling: float, most: int) -> None:
        self.dock = len(network.weight)
        self.room = network.room
        self.capacity, self.is_roomy = network.capacity, network.is_roomy
        self.start = network.start
        self.buckets_a_minute = self.room / max(network.last_back - network.start, 1e-9)
        self.order_bulk, self.has_bulk = network.bulk, network.bulk.any()
        self.most_kg, self.most_volume = network.bulk_room
        self.leg_cost, self.leg_minutes = duals.legs, network.minutes
        self.opens, self.closes = network.opens, network.closes
        self.home, self.order_due = network.home, network.due
        self.quantity = network.quantity * (not network.is_roomy)
        self.order_weight = network.weight
        self.order_duals = duals.order_duals
        self.load_limits, self.load_duals = duals.load_limits, duals.load_duals
        self.time_limits, self.time_duals = duals.time_limits, duals.time_duals
        self.deadlines, self.deadline_duals = duals.deadlines, duals.deadline_duals
        self.completion = CompletionBounds(network, duals.legs, duals.order_duals).table()
        self.blocked = BLOCKED
        self.ceiling = min(ceiling, BLOCKED / 4)
        self.most = most
        self.comparisons, self.most_comparisons = 0, _MOST_COMPARISONS
        self.complete = True
        self.forbidden = np.full(self.dock, -1, np.int32)
        self.bucket_head = np.full(self.room + 1, -1, np.int32)
        self._index_triples(duals)
        self._start(network, duals.truck_dual)

    def _index_triples(self, duals: Duals) -> None:
        """Note as bits which triples each order is in, and file their duals by those bits."""
        self.words = (len(duals.triples) + 63) // 64
        triples_of = np.zeros((self.dock, self.words + 1), np.uint64)
        by_bit = np.zeros((self.words + 1, 64))
        words, places = np.divmod(np.arange(len(duals.triples)), 64)
        bits = np.uint64(1) << places.astype(np.uint64)
        np.bitwise_or.at(triples_of, (duals.triples, words[:, None]), bits[:, None])
        by_bit[words, (bits * np.uint64(_BIT_SPREADER)) >> np.uint64(58)] = duals.triple_duals
        self.triples_of, self.triple_dual = triples_of, by_bit

    def _start(self, network: Network, truck_dual: float) -> None:
        """Allocate the labels, and write the one at the dock."""
        self.stop, self.parent, self.weight, self.next_in_bucket, self.alive = np.empty(
            (5, self.most), np.int32
        )
        self.cost, self.time, self.load, self.due, self.reduced_cost = np.empty((5, self.most))
        self.kg, self.volume = np.zeros((2, self.most if self.has_bulk else 1))
        parity = np.empty((self.most, max(1, self.words)), np.uint64)
        parity[0] = 0
        self.parity = parity
        self.stop[0], self.parent[0], self.weight[0] = self.dock, -1, 0
        self.cost[0], self.load[0], self.reduced_cost[0] = truck_dual, 0, self.blocked
        self.time[0], self.due[0] = network.start, network.end
        self.count = 1

    def search(self) -> tuple[NDArray[np.intp], NDArray[np.float64], NDArray[np.int32]]:
        """Search, and return the labels of whole tours, best first, their costs and last stops."""
        with cython.nogil:
            self._process_buckets()
        reduced_cost = np.asarray(self.reduced_cost)[: self.count]
        found = np.flatnonzero(reduced_cost < self.ceiling)
        found = found[np.argsort(reduced_cost[found], kind="stable")]
        return found, reduced_cost[found], np.asarray(self.stop)[found]

    def stops_of(self, label: cython.int) -> tuple[int, ...]:
        stops = []
        while label > 0:
            stops.append(self.stop[label])
            label = self.parent[label]
        return tuple(reversed(stops))

    def _forbid(self, label: cython.int) -> cython.void:
        """Set `forbidden[stop] = label` for each stop that may not come next."""

    def _admit(self, label: cython.int) -> cython.bint:
        """Tell whether a new label is undominated; clear `alive` of those that it dominates."""
        return True

    def _process_buckets(self) -> cython.void:
        """Take every live label in the order of the buckets, end its tour, and extend it."""
        self._extend(0)
        for bucket in range(self.room + 1):
            while self.bucket_head[bucket] >= 0:
                label: cython.int = self.bucket_head[bucket]
                self.bucket_head[bucket] = self.next_in_bucket[label]
                if self.alive[label]:
                    self._return_to_dock(label)
                    if self.count < self.most and self.comparisons < self.most_comparisons:
                        self._extend(label)
                    else:
                        self.complete = False

    def _bucket_of(self, label: cython.int) -> cython.int:
        """Return a label's bucket, which never falls along a tour."""
        bucket: cython.double = self.weight[label]
        if self.is_roomy:
            bucket = min(self.room, (self.time[label] - self.start) * self.buckets_a_minute)
        return cython.cast(cython.int, bucket)

    def _return_to_dock(self, label: cython.int) -> cython.void:
        """Note the reduced cost of the tour that ends after this label, if it is back in time."""
        stop: cython.int = self.stop[label]
        back: cython.double = self.time[label] + self.leg_minutes[stop, self.dock]
        if back <= self.due[label]:
            cost: cython.double = self.cost[label] + self.leg_cost[stop, self.dock]
            self.reduced_cost[label] = cost + self._limit_duals(self.load[label], back)

    def _extend(self, label: cython.int) -> cython.void:
        """Extend a label to each allowed stop whose completion bound is under the ceiling."""
        self._forbid(label)
        here: cython.int = self.stop[label]
        spare: cython.int = self.room if self.is_roomy else self.room - self.weight[label]
        charged: cython.double = self._limit_duals(self.load[label], self.time[label])
        allowed: cython.double = self.ceiling - self.cost[label] - charged
        for stop in range(self.dock):
            rest: cython.double = self.completion[spare, stop]
            if self.leg_cost[here, stop] + rest < allowed and self.forbidden[stop] != label:
                self._extend_to(label, stop, rest)

    def _extend_to(self, label: cython.int, stop: cython.int, rest: cython.double) -> cython.void:
        """Add a label for each deadline that the tour may keep, charged the earlier ones' duals."""
        latest: cython.double = min(self.due[label], self.order_due[stop])
        paid: cython.double = 0
        for rank in range(self.deadlines.shape[1]):
            if self.count == self.most:
                self.complete = False
                return
            new: cython.int = self.count
            due: cython.double = min(latest, self.deadlines[stop, rank])
            if self._write_label(label, stop, rest, due, paid) and self._admit(new):
                self.alive[new], self.reduced_cost[new] = 1, self.blocked
                bucket: cython.int = self._bucket_of(new)
                self.next_in_bucket[new] = self.bucket_head[bucket]
                self.bucket_head[bucket] = new
                self.count += 1
            if due == latest:
                return
            paid += self.deadline_duals[stop, rank]

    def _write_label(
        self,
        label: cython.int,
        stop: cython.int,
        rest: cython.double,
        due: cython.double,
        paid: cython.double,
    ) -> cython.bint:
        """Write the extension into the next free label; False if it is infeasible or cannot pay."""
        here: cython.int = self.stop[label]
        time: cython.double = max(self.opens[stop], self.time[label] + self.leg_minutes[here, stop])
        load: cython.double = self.load[label] + self.quantity[stop]
        if time > self.closes[stop] or time + self.home[stop] > due or load > self.capacity:
            return False
        new: cython.int = self.count
        if self.has_bulk:
            self.kg[new] = self.kg[label] + self.order_bulk[stop, 0]
            self.volume[new] = self.volume[label] + self.order_bulk[stop, 1]
            if self.kg[new] > self.most_kg or self.volume[new] > self.most_volume:
                return False
        cost: cython.double = self.cost[label] + self.leg_cost[here, stop] + paid
        for word in range(self.words):
            cost += self._triple_duals(word, self.parity[label, word] & self.triples_of[stop, word])
            self.parity[new, word] = self.parity[label, word] ^ self.triples_of[stop, word]
        self.stop[new], self.parent[new] = stop, label
        self.weight[new] = self.weight[label] + self.order_weight[stop]
        self.cost[new] = cost - self.order_duals[stop]
        self.time[new], self.due[new], self.load[new] = time, due, load
        return cost + rest + self._limit_duals(load, time + self.home[stop]) < self.ceiling

    def _limit_duals(self, load: cython.double, back: cython.double) -> cython.double:
        """Add up the duals of the load limits and time limits that a tour exceeds."""
        dual: cython.double = 0
        for level in range(self.load_limits.shape[0]):
            if load > self.load_limits[level]:
                dual += self.load_duals[level]
        for level in range(self.time_limits.shape[0]):
            if back > self.time_limits[level]:
                dual += self.time_duals[level]
        return dual

    def _triple_duals(self, word: cython.int, bits: cython.ulonglong) -> cython.double:
        """Add up the duals of the subset-row cuts whose bits are set in this word."""
        spreader: cython.ulonglong = 0x03F79D71B4CB0A89
        dual: cython.double = 0
        while bits:
            others: cython.ulonglong = bits & (bits - 1)
            dual += self.triple_dual[word, ((bits ^ others) * spreader) >> 58]
            bits = others
        return dual
