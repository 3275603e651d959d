cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.chance cimport Chance
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.draft cimport Draft
from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.lns.tours cimport Tours


@cython.final
cdef class Inserter:
    cdef Day day
    cdef Draft draft
    cdef Tours tours, other
    cdef Neighbours neighbours
    cdef Chance chance
    cdef F1 other_alone
    cdef double blink
    cdef bint blind

    cdef I1 shortlist, is_listed
    cdef int listed
    cdef double cost
    cdef int truck, previous

    cdef void clear_shortlist(self) noexcept nogil
    cdef void enlist(self, int truck) noexcept nogil
    cdef void enlist_idle(self) noexcept nogil
    cdef void enlist_around(self, int stop) noexcept nogil
    cdef void enlist_all(self) noexcept nogil
    cdef bint insert(self, int order, double limit) noexcept nogil
    cdef void _try_tour(self, int order, int truck, double overload_cost) noexcept nogil
    cdef double _time_cost(self, int order, int truck, int previous, double limit) noexcept nogil
    cdef double _clash(self, int order, int truck, double back) noexcept nogil
