cimport cython

from dockplan.kernel.arrays cimport I1
from dockplan.kernel.day cimport Day
from dockplan.kernel.index_set cimport IndexSet
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.rounds.schedule cimport Schedule
from dockplan.kernel.rounds.trips cimport Trips
from dockplan.kernel.segment cimport Segment, join, visit, within


@cython.final
cdef class TripInserter:
    cdef Day day
    cdef RoundData data
    cdef Trips trips
    cdef Schedule schedule
    cdef CostEvaluator costs
    cdef RandomGenerator rng
    cdef IndexSet shortlist, in_circle
    cdef double blink
    cdef bint ignores_times

    cdef int stop, partner_trip
    cdef double release, deadline, change_penalty
    cdef double cost
    cdef int truck, trip, previous, window

    cdef bint find(self, int stop, double limit) noexcept nogil
    cdef void insert(self) noexcept nogil
    cdef int find_victim(self, Neighbours neighbours, int spared, double limit, double weight) noexcept nogil
    cdef void _bound_by_partner(self) noexcept nogil
    cdef double _of_truck(self, int truck) noexcept nogil
    cdef double _of_load(self, int tour, int truck) noexcept nogil
    cdef void _try_trip(self, int trip, double cost) noexcept nogil
    cdef bint _misses_partner(self, int trip, double minutes) noexcept nogil
    cdef void _try_position(self, int trip, int previous, int following, double km, double cost) noexcept nogil
    cdef void _try_new_trips(self, int truck, double cost) noexcept nogil
    cdef void _try_new_trip(self, int truck, int earlier, int later, double cost) noexcept nogil
    cdef double _handling(self, int earlier, int later, bint is_first) noexcept nogil
    cdef double _of_timing(self, int truck, Segment shift, double km, double handling) noexcept nogil
    cdef bint _accepts(self, int trip, double cost) noexcept nogil
    cdef void _find_circles(self) noexcept nogil
