from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.base_ruin cimport BaseRuin
from dockplan.kernel.lns.recreate.insertion cimport Inserter
from dockplan.kernel.lns.recreate.recreate cimport Recreate
from dockplan.kernel.lns.ruin.strings cimport cut_both_sides, cut_near, cut_tour, near_stop
from dockplan.kernel.lns.ruin.trades cimport change_fleet, fill_larger_truck, trade, trade_across
from dockplan.kernel.lns.solution.solution cimport Solution


cdef class Ruin(BaseRuin):
    cdef Day day
    cdef Solution solution
    cdef Recreate recreate
    cdef double pickup_share, fleet_share

    cdef void cut_around(self, int order, double mean_removed) noexcept nogil
    cdef void enqueue_near(self, int seed, int wanted) noexcept nogil
    cdef void _enqueue_near(self, Inserter side, int seed, int wanted) noexcept nogil
    cdef int run(self) noexcept nogil
    cdef int _on_one_side(self, Inserter side, int seed, int strings_operator) noexcept nogil
    cdef int _stay_nearby(self, Inserter side, int seed) noexcept nogil
    cdef void _empty_truck(self, int seed) noexcept nogil
    cdef void _swap_tours(self, Inserter side, int seed) noexcept nogil
    cdef double _wasted_room(self, Inserter side, int first, int second) noexcept nogil
    cdef void _swap_tails(self, Inserter side, int seed) noexcept nogil
