from dockplan.kernel.arrays cimport I1
from dockplan.kernel.lns.base_timer cimport BaseTimer
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.rounds.schedule cimport Schedule
from dockplan.kernel.rounds.trips cimport Trips


cdef class RoundsTimer(BaseTimer):
    cdef RoundData data
    cdef Trips trips
    cdef Schedule schedule
    cdef I1 call_before, call_after

    cdef double estimated_wages(self) noexcept nogil
    cdef void lay_out(self) noexcept nogil
    cdef void _add_truck(self, int truck) noexcept nogil
    cdef void _add_call(self, int truck, int origin, int earlier, int later) noexcept nogil
