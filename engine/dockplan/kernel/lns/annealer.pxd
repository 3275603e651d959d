cimport cython

from dockplan.kernel.arrays cimport I1, I2
from dockplan.kernel.chance cimport Chance
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.draft cimport Draft
from dockplan.kernel.lns.keeper cimport Keeper
from dockplan.kernel.lns.recreate cimport Recreate
from dockplan.kernel.lns.ruin cimport Ruin
from dockplan.kernel.lns.tours cimport Tours


@cython.final
cdef class Annealer:
    cdef Day day
    cdef Chance chance
    cdef readonly Draft draft
    cdef readonly Keeper best
    cdef Recreate recreate
    cdef Ruin ruin
    cdef I1 first_orders
    cdef readonly int waiting
    cdef public bint halt
    cdef public double hot, cold, clock_progress, leftover_share, leftover_power
    cdef public long long cycle_start, cycle_length
    cdef readonly long long iterations
    cdef readonly double temperature, threshold
    cdef readonly int operator

    cdef void _add_next(self) noexcept nogil
    cdef void _commit(self) noexcept nogil
    cdef void _cool(self) noexcept nogil
    cpdef void begin_iteration(self) noexcept nogil
    cpdef bint rebuild(self) noexcept nogil
    cpdef void end_iteration(self, bint accepted) noexcept nogil
    cdef void _load_side(self, Tours tours, I2 rings, int side) noexcept nogil
