from dockplan.kernel.index_set cimport IndexSet
from dockplan.kernel.lns.base_ruin cimport BaseRuin
from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.rounds.moves cimport move_trip, split_trip, swap_rest_of_days, swap_tails, swap_tours, swap_trips
from dockplan.kernel.rounds.recreate cimport RoundsRecreate
from dockplan.kernel.rounds.schedule cimport Schedule
from dockplan.kernel.rounds.trips cimport Trips


cdef class RoundsRuin(BaseRuin):
    cdef RoundsRecreate recreate
    cdef RoundData data
    cdef Trips trips
    cdef Schedule schedule
    cdef Neighbours neighbours
    cdef IndexSet cut_trips

    cdef int run(self) noexcept nogil
    cdef int _apply(self) noexcept nogil
    cdef int _stop_of(self, int order) noexcept nogil
    cdef int _near_stop(self, int seed) noexcept nogil
    cdef void enqueue_near(self, int seed, int wanted) noexcept nogil
    cdef void cut_around(self, int order, double mean_removed) noexcept nogil
    cdef void _cut_near(self, int seed, double mean_removed) noexcept nogil
    cdef void _cut(self, int stop, int length) noexcept nogil
    cdef void _cut_trip(self, int trip) noexcept nogil
    cdef void _empty(self, int seed, bint whole_day) noexcept nogil
    cdef void _move_trips(self, int seed) noexcept nogil
    cdef int _trip_before(self, int truck, double time) noexcept nogil
    cdef void _swap_tails(self, int seed) noexcept nogil
    cdef void _repair(self) noexcept nogil
    cdef void _repair_trip(self, int trip) noexcept nogil
