cimport cython

from dockplan.kernel.arrays cimport F1, I1, I2
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.state.keeper cimport Keeper
from dockplan.kernel.lns.reinserting.recreate cimport Recreate
from dockplan.kernel.lns.ruining.ruin cimport Ruin
from dockplan.kernel.powers cimport exp, log


@cython.final
cdef class Annealer:
    cdef Day day
    cdef RandomGenerator rng
    cdef readonly Draft draft
    cdef readonly Keeper best
    cdef Recreate recreate
    cdef Ruin ruin
    cdef I1 first_orders
    cdef F1 truck_share
    cdef readonly int waiting, operator
    cdef public bint halt
    cdef public double clock_progress, leftover_share, room_price, first_door_toll
    cdef double hot, cold, toll
    cdef long long cycle_start, cycle_length
    cdef readonly long long iterations
    cdef readonly double temperature, energy_before, threshold

    cdef void _add_next(self) noexcept nogil
    cpdef void begin_iteration(self) noexcept nogil
    cpdef bint rebuild(self) noexcept nogil
    cpdef void end_iteration(self, bint accepted) noexcept nogil
    cdef void _commit(self) noexcept nogil
    cdef void _cool(self) noexcept nogil
