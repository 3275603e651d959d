cimport cython

from dockplan.kernel.arrays cimport F1, I1


@cython.final
cdef class Moments:
    cdef F1 time, latest, excess, lag, room, distance
    cdef I1 first_arc, next_arc, target, came_by, is_seen, reached
    cdef int count, arcs, settled, seen

    cdef int add(self, double earliest, double latest, double worth) noexcept nogil
    cdef void keep_apart(self, int first, int second, double lag) noexcept nogil
    cdef void hold_together(self, int first, int second, double most, double price) noexcept nogil
    cdef void _add_arc(self, int origin, int target, double lag, double room) noexcept nogil
    cdef void solve(self) noexcept nogil
    cdef int _nearest_sink(self, int source) noexcept nogil
    cdef void _reach(self, int node, double distance, int arc) noexcept nogil
    cdef void _send(self, int source, int sink) noexcept nogil
