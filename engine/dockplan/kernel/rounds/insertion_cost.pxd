cimport cython

from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.rounds.schedule cimport Schedule
from dockplan.kernel.rounds.trips cimport Trips
from dockplan.kernel.segment cimport Segment, join, visit, within


@cython.final
cdef class TripInsertionCost:
    cdef Day day
    cdef RoundData data
    cdef Trips trips
    cdef Schedule schedule
    cdef CostEvaluator costs
    cdef bint ignores_times
    cdef int stop, partner_trip, window
    cdef double release, deadline, change_penalty

    cdef void begin(self, int stop) noexcept nogil
    cdef double of_truck(self, int truck) noexcept nogil
    cdef double of_load(self, int tour, int truck) noexcept nogil
    cdef double hand_over_lateness(self, int trip) noexcept nogil
    cdef double of_position(self, int trip, int previous, int following, double km) noexcept nogil
    cdef double of_new_trip(self, int truck, int earlier, int later, double km) noexcept nogil
    cdef inline bint _stays_on_board(self, int earlier, int later) noexcept nogil
    cdef inline double _handling(self, bint stays_on_board, bint is_first) noexcept nogil
    cdef inline double _of_shift(self, int truck, Segment shift, double km) noexcept nogil
