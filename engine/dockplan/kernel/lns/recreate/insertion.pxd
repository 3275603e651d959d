cimport cython

from dockplan.kernel.arrays cimport F1, I1, U1
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.recreate.insertion_cost cimport InsertionCost
from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.lns.recreate.shortlist cimport Shortlist
from dockplan.kernel.lns.solution.solution cimport Solution
from dockplan.kernel.lns.solution.tours cimport Tours
from dockplan.kernel.random_generator cimport RandomGenerator


@cython.final
cdef class Inserter:
    cdef Day day
    cdef Solution solution
    cdef CostEvaluator costs
    cdef Tours tours, other
    cdef InsertionCost insertion_cost
    cdef Neighbours neighbours
    cdef Shortlist shortlist
    cdef RandomGenerator rng
    cdef F1 cost_share
    cdef I1 with_room
    cdef U1 last_cut
    cdef unsigned long long cuts
    cdef double blink, cost, minutes_per_cost
    cdef bint ignores_times
    cdef int truck, previous, region

    cdef bint find(self, int order, double limit) noexcept nogil
    cdef void insert(self, int order) noexcept nogil
    cdef void _try_tour(self, int order, int truck) noexcept nogil
    cdef void _try_near(self, int order) noexcept nogil
    cdef void _try_gap(self, int order, int truck, int previous, double km_to_an_end) noexcept nogil
    cdef void _try_position(self, int order, int truck, int previous, double cost) noexcept nogil
