cimport cython

from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.recreate.insertion cimport Inserter
from dockplan.kernel.lns.recreate.recreate cimport Recreate
from dockplan.kernel.lns.ruin.order_exchange cimport OrderExchange
from dockplan.kernel.lns.ruin.strings cimport cut_both_sides, cut_near, cut_tour, near_stop
from dockplan.kernel.lns.ruin.trades cimport change_fleet, fill_larger_truck, trade, trade_across
from dockplan.kernel.lns.solution.selection cimport Selection
from dockplan.kernel.lns.solution.solution cimport Solution
from dockplan.kernel.random_generator cimport RandomGenerator


@cython.final
cdef class Ruin:
    cdef Day day
    cdef Solution solution
    cdef Selection selection
    cdef Recreate recreate
    cdef OrderExchange order_exchange
    cdef RandomGenerator rng
    cdef double removed, pickup_share, fleet_share, temperature_factor, least_gain
    cdef bint has_choice

    cdef int run(self) noexcept nogil
    cdef int _on_one_side(self, Inserter side, int seed, int strings_operator) noexcept nogil
    cdef int _stay_nearby(self, Inserter side, int seed) noexcept nogil
    cdef void _empty_truck(self, int seed) noexcept nogil
    cdef void _swap_tours(self, Inserter side, int seed) noexcept nogil
    cdef double _wasted_room(self, Inserter side, int first, int second) noexcept nogil
    cdef void _swap_tails(self, Inserter side, int seed) noexcept nogil
