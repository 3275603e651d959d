cimport cython

from dockplan.kernel.arrays cimport F1, I1, I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.base_recreate cimport BaseRecreate
from dockplan.kernel.lns.base_ruin cimport BaseRuin
from dockplan.kernel.lns.base_solution cimport BaseSolution
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.incumbent cimport Incumbent
from dockplan.kernel.lns.selection cimport Selection
from dockplan.kernel.powers cimport exp, log
from dockplan.kernel.random_generator cimport RandomGenerator


@cython.final
cdef class Annealer:
    cdef Day day
    cdef RandomGenerator rng
    cdef readonly BaseSolution solution
    cdef readonly CostEvaluator costs
    cdef Selection selection
    cdef readonly Incumbent best
    cdef BaseRecreate recreate
    cdef BaseRuin ruin
    cdef I1 first_orders
    cdef F1 truck_share
    cdef readonly int orders_to_add, operator
    cdef public bint halt
    cdef public double clock_progress, spending_share, room_penalty, first_door_penalty
    cdef double hot, cold, tour_penalty
    cdef long long cycle_start, cycle_length
    cdef readonly long long iterations
    cdef readonly double temperature, cost_before, threshold

    cdef void _add_next(self) noexcept nogil
    cpdef void begin_iteration(self) noexcept nogil
    cpdef bint rebuild(self) noexcept nogil
    cpdef void end_iteration(self, bint accepted) noexcept nogil
    cdef void _commit(self) noexcept nogil
    cdef void _cool(self) noexcept nogil
