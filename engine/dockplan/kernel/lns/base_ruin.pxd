from dockplan.kernel.arrays cimport F1
from dockplan.kernel.lns.base_recreate cimport BaseRecreate
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.selection cimport Selection
from dockplan.kernel.random_generator cimport RandomGenerator


cdef class BaseRuin:
    cdef BaseRecreate base_recreate
    cdef CostEvaluator costs
    cdef Selection selection
    cdef RandomGenerator rng
    cdef F1 gain
    cdef bint has_choice
    cdef double removed, temperature_factor, least_gain

    cdef void change_orders(self) noexcept nogil
    cdef void enqueue_unassigned(self, int seed) noexcept nogil
    cdef int _promising_unassigned(self) noexcept nogil
    cdef int _weak_order(self) noexcept nogil
    cdef double _merit(self, int order) noexcept nogil

    cdef int run(self) noexcept nogil
    cdef void cut_around(self, int order, double mean_removed) noexcept nogil
    cdef void enqueue_near(self, int seed, int wanted) noexcept nogil
