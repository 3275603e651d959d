# cython: infer_types=True
"""Shortest paths (Dijkstra) and strongly connected components (Tarjan) in a road network.

The graph is a forward star: its arcs are sorted by their tails, and node n's start at `first[n]`.

    0 → 1, 0 → 2, 2 → 0      first = 0 2 2 3      tail = 0 0 2      head = 1 2 0
"""

import cython
import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    from dockplan.kernel.arrays import F2, I1

UNREACHED = cython.declare(cython.int, 2_000_000_000)
# Four children to a parent share a line of the cache, and halve the depth.
CHILDREN = cython.declare(cython.int, 4)


class RoadSearch:
    """Runs Dijkstra's search from several seeds, on a 4-ary heap. Each thread needs its own.

    `reached` is each node's least cost so far, and `came_by` its last arc, or -1 - n at seed n.
    """

    def __init__(self, first: I1, tail: I1, head: I1, cost: I1) -> None:
        self.first, self.tail, self.head, self.cost = first, tail, head, cost
        nodes = len(first) - 1
        self.reached = np.full(nodes, UNREACHED, np.int32)
        self.came_by, self.touched, self.is_wanted = np.zeros((3, nodes), np.int32)
        # A cost in the upper half of each entry, and its node in the lower.
        self.heap = np.zeros(len(head) + nodes + 1, np.uint64)
        self.touched_count = self.heap_size = 0

    def run(self, seeds: I1, seed_costs: I1, targets: I1) -> None:
        """Search from the seeds until every target has its least cost."""
        wanted: cython.int = 0
        with cython.nogil:
            for index in range(self.touched_count):
                self.reached[self.touched[index]] = UNREACHED
            self.touched_count = self.heap_size = 0
            for index in range(targets.shape[0]):
                wanted += 1 - self.is_wanted[targets[index]]
                self.is_wanted[targets[index]] = 1
            for index in range(seeds.shape[0]):
                self._reach(seeds[index], seed_costs[index], -1 - index)
            self._settle(wanted)
            for index in range(targets.shape[0]):
                self.is_wanted[targets[index]] = 0

    def costs(self, targets: I1) -> NDArray[np.float64]:
        found = np.asarray(self.reached)[targets]
        return np.where(found == UNREACHED, np.inf, found)

    def sums(self, targets: I1, figures: F2) -> tuple[NDArray[np.float64], NDArray[np.int32]]:
        """Add up two `figures` along the path to each reached target, and name its seed."""
        totals: F2 = np.zeros((len(targets), 2))
        seeds: I1 = np.zeros(len(targets), np.int32)
        with cython.nogil:
            for index in range(targets.shape[0]):
                arc = self.came_by[targets[index]]
                while arc >= 0:
                    totals[index, 0] += figures[arc, 0]
                    totals[index, 1] += figures[arc, 1]
                    arc = self.came_by[self.tail[arc]]
                seeds[index] = -1 - arc
        return np.asarray(totals), np.asarray(seeds)

    def arcs_back_from(self, target: cython.int) -> list[int]:
        arcs, arc = [], self.came_by[target]
        while arc >= 0:
            arcs.append(arc)
            arc = self.came_by[self.tail[arc]]
        return arcs

    def _settle(self, wanted: cython.int) -> cython.void:
        """Settle the nodes in order of cost, until so many targets are among them."""
        while wanted and self.heap_size:
            entry = self._pop()
            node: cython.int = entry & 0x7FFFFFFF
            cost: cython.int = entry >> 32
            if cost == self.reached[node]:
                wanted -= self.is_wanted[node]
                for arc in range(self.first[node], self.first[node + 1]):
                    self._reach(self.head[arc], cost + self.cost[arc], arc)

    def _reach(self, node: cython.int, cost: cython.int, arc: cython.int) -> cython.void:
        """Relax an arc: note a cheaper way to the node, and push it on the heap."""
        if cost >= self.reached[node]:
            return
        if self.reached[node] == UNREACHED:
            self.touched[self.touched_count] = node
            self.touched_count += 1
        self.reached[node] = cost
        self.came_by[node] = arc
        entry: cython.ulonglong = cython.cast(cython.ulonglong, cost) << 32 | node
        slot: cython.int = self.heap_size
        self.heap_size += 1
        while slot and self.heap[(slot - 1) // CHILDREN] > entry:
            self.heap[slot] = self.heap[(slot - 1) // CHILDREN]
            slot = (slot - 1) // CHILDREN
        self.heap[slot] = entry

    def _pop(self) -> cython.ulonglong:
        least: cython.ulonglong = self.heap[0]
        self.heap_size -= 1
        last: cython.ulonglong = self.heap[self.heap_size]
        slot: cython.int = 0
        while CHILDREN * slot + 1 < self.heap_size:
            child: cython.int = CHILDREN * slot + 1
            smallest: cython.ulonglong = self.heap[child]
            for other in range(child + 1, min(child + CHILDREN, self.heap_size)):
                rival: cython.ulonglong = self.heap[other]
                child = other if rival < smallest else child
                smallest = min(smallest, rival)
            if smallest >= last:
                break
            self.heap[slot] = smallest
            slot = child
        self.heap[slot] = last
        return least


def strong_components(first: I1, head: I1) -> NDArray[np.int32]:
    """Name each node's strongly connected component by one of its nodes, without recursion."""
    nodes: cython.int = len(first) - 1
    component: I1 = np.full(nodes, -1, np.int32)
    number: I1 = np.zeros(nodes, np.int32)
    lowest: I1 = np.zeros(nodes, np.int32)
    next_arc: I1 = np.array(first)
    path: I1 = np.zeros(nodes, np.int32)
    waiting: I1 = np.zeros(nodes, np.int32)
    numbered: cython.int = 0
    waiting_count: cython.int = 0
    with cython.nogil:
        for root in range(nodes):
            depth: cython.int = 0 if number[root] else 1
            path[0] = root
            while depth:
                node = path[depth - 1]
                if number[node] == 0:
                    numbered += 1
                    number[node] = lowest[node] = numbered
                    waiting[waiting_count] = node
                    waiting_count += 1
                if next_arc[node] == first[node + 1]:
                    depth -= 1
                    if lowest[node] == number[node]:
                        waiting_count = _close_component(node, waiting, waiting_count, component)
                elif number[head[next_arc[node]]] == 0:
                    path[depth] = head[next_arc[node]]
                    depth += 1
                else:
                    if component[head[next_arc[node]]] < 0:
                        lowest[node] = min(lowest[node], lowest[head[next_arc[node]]])
                    next_arc[node] += 1
    return np.asarray(component)


def _close_component(node: cython.int, waiting: I1, size: cython.int, component: I1) -> cython.int:
    """Pop the stack down to this node, as one component; return how many nodes are left."""
    while component[node] < 0:
        size -= 1
        component[waiting[size]] = node
    return size
