cimport cython

from dockplan.kernel.day cimport Day
from dockplan.kernel.index_set cimport IndexSet
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.rounds.insertion_cost cimport TripInsertionCost
from dockplan.kernel.rounds.schedule cimport Schedule
from dockplan.kernel.rounds.trips cimport Trips


@cython.final
cdef class TripInserter:
    cdef Day day
    cdef RoundData data
    cdef Trips trips
    cdef Schedule schedule
    cdef CostEvaluator costs
    cdef TripInsertionCost pricing
    cdef RandomGenerator rng
    cdef IndexSet shortlist, in_circle
    cdef double blink, cost
    cdef int stop, partner_trip, truck, trip, previous, window

    cdef bint find(self, int stop, double limit) noexcept nogil
    cdef void insert(self) noexcept nogil
    cdef void _try_trip(self, int trip, double cost) noexcept nogil
    cdef bint try_position(
        self, int trip, int previous, int following, double km, double cost
    ) noexcept nogil
    cdef void _try_new_trips(self, int truck, double cost) noexcept nogil
    cdef void _try_new_trip(self, int truck, int earlier, int later, double cost) noexcept nogil
    cdef bint _accepts(self, int trip, double cost) noexcept nogil
    cdef void _find_circles(self) noexcept nogil
