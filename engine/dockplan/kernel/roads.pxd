cimport cython

from dockplan.kernel.arrays cimport F2, I1, U1


@cython.final
cdef class RoadSearch:
    cdef I1 first, head, tail, cost, reached, came_by, touched, is_wanted
    cdef U1 heap
    cdef int touched_count, heap_size

    cdef void _reach(self, int node, int cost, int arc) noexcept nogil
    cdef unsigned long long _pop(self) noexcept nogil
    cdef void _settle(self, int wanted) noexcept nogil


cdef int _close_component(int node, I1 waiting, int size, I1 component) noexcept nogil
