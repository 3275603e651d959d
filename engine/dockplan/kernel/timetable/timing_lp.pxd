cimport cython

from dockplan.kernel.arrays cimport F1, I1


@cython.final
cdef class TimingLp:
    cdef F1 time, latest, supply, lag, capacity, distance
    cdef I1 first_arc, next_arc, target, parent_arc, is_seen, reached
    cdef int count, arcs, settled, seen

    cdef int add(self, double earliest, double latest, double weight) noexcept nogil
    cdef void add_least_gap(self, int first, int second, double lag) noexcept nogil
    cdef void add_soft_most_gap(self, int first, int second, double most, double penalty) noexcept nogil
    cdef void _add_arc(self, int origin, int target, double lag, double capacity) noexcept nogil
    cdef void solve(self) noexcept nogil
    cdef int _nearest_sink(self, int source) noexcept nogil
    cdef void _reach(self, int node, double distance, int arc) noexcept nogil
    cdef void _send(self, int source, int sink) noexcept nogil
