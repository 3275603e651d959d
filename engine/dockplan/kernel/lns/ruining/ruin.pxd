cimport cython

from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.ruining.choice cimport Chooser
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.reinserting.insertion cimport Inserter
from dockplan.kernel.lns.reinserting.recreate cimport Recreate
from dockplan.kernel.lns.ruining.strings cimport cut_both_sides, cut_near, cut_tour, near_stop
from dockplan.kernel.lns.ruining.trades cimport change_fleet, fill_larger_truck, trade, trade_across


@cython.final
cdef class Ruin:
    cdef Day day
    cdef Draft draft
    cdef Recreate recreate
    cdef Chooser chooser
    cdef RandomGenerator rng
    cdef double removed, pickup_share, fleet_share, heat, reluctance
    cdef bint has_choice

    cdef int run(self) noexcept nogil
    cdef int _on_one_side(self, Inserter side, int seed, int strings_operator) noexcept nogil
    cdef int _stay_nearby(self, Inserter side, int seed) noexcept nogil
    cdef void _empty_truck(self, int seed) noexcept nogil
    cdef void _swap_tours(self, Inserter side, int seed) noexcept nogil
    cdef double _wasted_room(self, Inserter side, int first, int second) noexcept nogil
    cdef void _swap_tails(self, Inserter side, int seed) noexcept nogil
