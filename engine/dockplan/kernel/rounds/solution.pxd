from dockplan.kernel.arrays cimport I2
from dockplan.kernel.lns.base_solution cimport BaseSolution
from dockplan.kernel.lns.totals cimport Totals
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.rounds.schedule cimport Schedule
from dockplan.kernel.rounds.timer cimport RoundsTimer
from dockplan.kernel.rounds.trips cimport Trips


cdef class RoundsSolution(BaseSolution):
    cdef RoundData data
    cdef Trips trips
    cdef Schedule schedule
    cdef I2 committed

    cdef void take(self, int stop) noexcept nogil
    cdef void drop(self, int order) noexcept nogil
    cdef bint is_placed(self, int order) noexcept nogil
    cdef void skip_idle_calls(self) noexcept nogil
    cdef double saving(self, int order) noexcept nogil
    cdef double saving_of(self, int stop) noexcept nogil
    cdef Totals totals(self) noexcept nogil
    cdef bint is_changed(self) noexcept nogil
    cdef void mark_changes(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void _restore(self) noexcept nogil
    cdef void _refill(self, int trip, int stop) noexcept nogil
    cdef void recount(self) noexcept nogil
    cdef void copy_truck(self, int truck, I2 successors) noexcept nogil
