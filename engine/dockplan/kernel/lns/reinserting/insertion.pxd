cimport cython

from dockplan.kernel.arrays cimport F1, I1, U1
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.reinserting.neighbours cimport Neighbours
from dockplan.kernel.lns.reinserting.shortlist cimport Shortlist
from dockplan.kernel.lns.state.tours cimport Tours


@cython.final
cdef class Inserter:
    cdef Day day
    cdef Draft draft
    cdef Tours tours, other
    cdef Neighbours neighbours
    cdef Shortlist shortlist
    cdef RandomGenerator rng
    cdef F1 other_alone, burden
    cdef I1 roomy
    cdef U1 last_cut
    cdef unsigned long long cuts
    cdef double blink
    cdef bint blind
    cdef double cost, back, done, handling, their_handling
    cdef int truck, previous, region

    cdef bint find(self, int order, double limit) noexcept nogil
    cdef void insert(self, int order) noexcept nogil
    cdef void _try_near(self, int order) noexcept nogil
    cdef void _try_gap(self, int order, int truck, int previous, double km_to_an_end) noexcept nogil
    cdef double _entry_cost(self, int order, int truck) noexcept nogil
    cdef void _try_position(self, int order, int truck, int previous, double cost) noexcept nogil
    cdef void _try_tour(self, int order, int truck) noexcept nogil
    cdef double _time_cost(self, int order, int truck, int previous, double limit) noexcept nogil
    cdef double added_delay(self, int order, int truck, int previous) noexcept nogil
    cdef double _hours_cost(self, int order, int truck, int previous) noexcept nogil
    cdef double _clash(self, int order, int truck, double back) noexcept nogil
