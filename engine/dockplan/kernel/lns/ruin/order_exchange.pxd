cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.recreate.insertion cimport Inserter
from dockplan.kernel.lns.recreate.recreate cimport Recreate
from dockplan.kernel.lns.ruin.strings cimport cut_both_sides
from dockplan.kernel.lns.solution.selection cimport Selection
from dockplan.kernel.lns.solution.solution cimport Solution
from dockplan.kernel.random_generator cimport RandomGenerator


@cython.final
cdef class OrderExchange:
    cdef Solution solution
    cdef Selection selection
    cdef CostEvaluator costs
    cdef Recreate recreate
    cdef RandomGenerator rng
    cdef F1 gain
    cdef bint has_choice

    cdef void change_orders(self, double mean_removed) noexcept nogil
    cdef void enqueue_unassigned(self, int seed) noexcept nogil
    cdef int _promising_unassigned(self) noexcept nogil
    cdef int _weak_order(self) noexcept nogil
    cdef double _merit(self, int order) noexcept nogil
    cdef void _enqueue_near(self, Inserter side, int seed, int wanted) noexcept nogil
