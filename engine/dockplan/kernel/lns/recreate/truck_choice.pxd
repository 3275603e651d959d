cimport cython

from dockplan.kernel.arrays cimport I1
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.solution.solution cimport Solution
from dockplan.kernel.lns.solution.tail_swap cimport swap_tails
from dockplan.kernel.lns.solution.tours cimport Tours


@cython.final
cdef class TruckChooser:
    cdef Day day
    cdef CostEvaluator costs
    cdef Tours pickups, deliveries
    cdef I1 kind, by_kind, first_of_kind
    cdef int kinds

    cdef int idle_of(self, int kind) noexcept nogil
    cdef void reassign_changed(self) noexcept nogil
    cdef void _reassign(self, int truck) noexcept nogil
    cdef double _cost_on(self, int truck, int other) noexcept nogil
    cdef void _exchange(self, int truck, int other) noexcept nogil
