"""Grows tours from the dock stop by stop, lightest or earliest first.

A label is one partial tour. Subclasses say which stops a label may not go on to, and which labels
are worth keeping.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.tours.completion import Completion
from dockplan.kernel.tours.network import BLOCKED, Network
from dockplan.kernel.tours.tariff import Tariff

# Multiplying a single bit by this de Bruijn number leaves a different top six bits for each.
_BIT_SPREADER = 0x03F79D71B4CB0A89
# A search gives up after comparing this many pairs of labels, which takes a few seconds.
_MOST_COMPARISONS = 500_000_000


@cython.cclass
class Labels:
    """Finds tours whose reduced cost is under `ceiling`, with at most `most` labels.

    `complete` says whether the search was exhaustive.
    """

    def __init__(self, network: Network, tariff: Tariff, ceiling: float, most: int) -> None:
        self.dock = len(network.weight)
        self.room = network.room
        self.capacity, self.is_roomy = network.capacity, network.is_roomy
        self.start = network.start
        self.turns_a_minute = self.room / max(network.last_back - network.start, 1e-9)
        self.order_bulk, self.has_bulk = network.bulk, network.bulk.any()
        self.most_kg, self.most_volume = network.bulk_room
        self.leg_cost, self.leg_minutes = tariff.legs, network.minutes
        self.opens, self.closes = network.opens, network.closes
        self.home, self.order_due = network.home, network.due
        self.quantity = network.quantity * (not network.is_roomy)
        self.order_weight = network.weight
        self.prize = tariff.prize
        self.load_limits, self.load_tolls = tariff.load_limits, tariff.load_tolls
        self.time_limits, self.time_tolls = tariff.time_limits, tariff.time_tolls
        self.deadlines, self.deadline_tolls = tariff.deadlines, tariff.deadline_tolls
        self.through = Completion(network, tariff.legs, tariff.prize).table()
        self.blocked = BLOCKED
        self.ceiling = min(ceiling, BLOCKED / 4)
        self.most = most
        self.comparisons, self.most_comparisons = 0, _MOST_COMPARISONS
        self.complete = True
        self.barred = np.full(self.dock, -1, np.int32)
        self.waiting = np.full(self.room + 1, -1, np.int32)
        self._index_triples(tariff)
        self._start(network, tariff.toll)

    def _index_triples(self, tariff: Tariff) -> None:
        self.words = (len(tariff.triples) + 63) // 64
        triples_of = np.zeros((self.dock, self.words + 1), np.uint64)
        tolls = np.zeros((self.words + 1, 64))
        words, places = np.divmod(np.arange(len(tariff.triples)), 64)
        bits = np.uint64(1) << places.astype(np.uint64)
        np.bitwise_or.at(triples_of, (tariff.triples, words[:, None]), bits[:, None])
        tolls[words, (bits * np.uint64(_BIT_SPREADER)) >> np.uint64(58)] = tariff.triple_tolls
        self.triples_of, self.triple_toll = triples_of, tolls

    def _start(self, network: Network, toll: float) -> None:
        self.stop, self.parent, self.weight, self.behind, self.alive = np.empty(
            (5, self.most), np.int32
        )
        self.cost, self.time, self.load, self.due, self.closed = np.empty((5, self.most))
        self.kg, self.volume = np.zeros((2, self.most if self.has_bulk else 1))
        odd = np.empty((self.most, max(1, self.words)), np.uint64)
        odd[0] = 0
        self.odd = odd
        self.stop[0], self.parent[0], self.weight[0] = self.dock, -1, 0
        self.cost[0], self.load[0], self.closed[0] = toll, 0, self.blocked
        self.time[0], self.due[0] = network.start, network.end
        self.count = 1

    def search(self) -> tuple[NDArray[np.intp], NDArray[np.float64], NDArray[np.int32]]:
        """The labels that make whole tours, best first; their reduced costs; their last stops."""
        with cython.nogil:
            self._sweep()
        closed = np.asarray(self.closed)[: self.count]
        found = np.flatnonzero(closed < self.ceiling)
        found = found[np.argsort(closed[found], kind="stable")]
        return found, closed[found], np.asarray(self.stop)[found]

    def stops_of(self, label: cython.int) -> tuple[int, ...]:
        stops = []
        while label > 0:
            stops.append(self.stop[label])
            label = self.parent[label]
        return tuple(reversed(stops))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _bar(self, label: cython.int) -> cython.void:
        """Set `barred[stop] = label` for each stop that may not come next."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _admit(self, label: cython.int) -> cython.bint:
        """Whether to keep a drafted label; clears `alive` of those that it makes needless."""
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _sweep(self) -> cython.void:
        self._extend(0)
        turn: cython.int
        for turn in range(self.room + 1):
            while self.waiting[turn] >= 0:
                label: cython.int = self.waiting[turn]
                self.waiting[turn] = self.behind[label]
                if self.alive[label]:
                    self._close(label)
                    if self.count < self.most and self.comparisons < self.most_comparisons:
                        self._extend(label)
                    else:
                        self.complete = False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _turn_of(self, label: cython.int) -> cython.int:
        """It never falls along a tour."""
        turn: cython.double = self.weight[label]
        if self.is_roomy:
            turn = min(self.room, (self.time[label] - self.start) * self.turns_a_minute)
        return cython.cast(cython.int, turn)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _close(self, label: cython.int) -> cython.void:
        stop: cython.int = self.stop[label]
        back: cython.double = self.time[label] + self.leg_minutes[stop, self.dock]
        if back <= self.due[label]:
            cost: cython.double = self.cost[label] + self.leg_cost[stop, self.dock]
            self.closed[label] = cost + self._tolls(self.load[label], back)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _extend(self, label: cython.int) -> cython.void:
        self._bar(label)
        here: cython.int = self.stop[label]
        spare: cython.int = self.room if self.is_roomy else self.room - self.weight[label]
        tolls: cython.double = self._tolls(self.load[label], self.time[label])
        allowed: cython.double = self.ceiling - self.cost[label] - tolls
        stop: cython.int
        for stop in range(self.dock):
            rest: cython.double = self.through[spare, stop]
            if self.leg_cost[here, stop] + rest < allowed and self.barred[stop] != label:
                self._branch(label, stop, rest)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _branch(self, label: cython.int, stop: cython.int, rest: cython.double) -> cython.void:
        """A label for each deadline that the tour may promise to keep; it pays for the earlier."""
        latest: cython.double = min(self.due[label], self.order_due[stop])
        paid: cython.double = 0
        rank: cython.Py_ssize_t
        for rank in range(self.deadlines.shape[1]):
            if self.count == self.most:
                self.complete = False
                return
            new: cython.int = self.count
            due: cython.double = min(latest, self.deadlines[stop, rank])
            if self._draft(label, stop, rest, due, paid) and self._admit(new):
                self.alive[new], self.closed[new] = 1, self.blocked
                turn: cython.int = self._turn_of(new)
                self.behind[new] = self.waiting[turn]
                self.waiting[turn] = new
                self.count += 1
            if due == latest:
                return
            paid += self.deadline_tolls[stop, rank]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _draft(
        self,
        label: cython.int,
        stop: cython.int,
        rest: cython.double,
        due: cython.double,
        paid: cython.double,
    ) -> cython.bint:
        """Write the longer tour into the next free label; False if it cannot work or pay."""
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
        word: cython.int
        for word in range(self.words):
            cost += self._triple_tolls(word, self.odd[label, word] & self.triples_of[stop, word])
            self.odd[new, word] = self.odd[label, word] ^ self.triples_of[stop, word]
        self.stop[new], self.parent[new] = stop, label
        self.weight[new] = self.weight[label] + self.order_weight[stop]
        self.cost[new] = cost - self.prize[stop]
        self.time[new], self.due[new], self.load[new] = time, due, load
        return cost + rest + self._tolls(load, time + self.home[stop]) < self.ceiling

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _tolls(self, load: cython.double, back: cython.double) -> cython.double:
        toll: cython.double = 0
        level: cython.Py_ssize_t
        for level in range(self.load_limits.shape[0]):
            if load > self.load_limits[level]:
                toll += self.load_tolls[level]
        for level in range(self.time_limits.shape[0]):
            if back > self.time_limits[level]:
                toll += self.time_tolls[level]
        return toll

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _triple_tolls(self, word: cython.int, bits: cython.ulonglong) -> cython.double:
        spreader: cython.ulonglong = 0x03F79D71B4CB0A89
        toll: cython.double = 0
        while bits:
            others: cython.ulonglong = bits & (bits - 1)
            toll += self.triple_toll[word, ((bits ^ others) * spreader) >> 58]
            bits = others
        return toll
