cimport cython

from dockplan.kernel.chance cimport Chance
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.ruining.choice cimport Chooser
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.reinserting.insertion cimport Inserter
from dockplan.kernel.lns.reinserting.recreate cimport Recreate
from dockplan.kernel.lns.ruining.strings cimport cut, cut_both_sides, cut_near
from dockplan.kernel.lns.ruining.swaps cimport exchange_tails


@cython.final
cdef class Ruin:
    cdef Day day
    cdef Draft draft
    cdef Recreate recreate
    cdef Chooser chooser
    cdef Chance chance
    cdef double removed, pickup_share, heat, reluctance
    cdef bint has_choice

    cdef int run(self) noexcept nogil
    cdef int _on_one_side(self, Inserter side, int seed, int strings_operator) noexcept nogil
    cdef int _stay_nearby(self, Inserter side, int seed) noexcept nogil
    cdef void _empty_truck(self, int seed) noexcept nogil
    cdef void _cut_tour(self, Inserter side, int truck) noexcept nogil
    cdef void _swap_tours(self, Inserter side, int seed) noexcept nogil
    cdef double _wasted_room(self, Inserter side, int first, int second) noexcept nogil
    cdef void _fill_larger_truck(self, Inserter side, int seed, int truck) noexcept nogil
    cdef void _swap_tails(self, Inserter side, int seed) noexcept nogil
    cdef void _trade(self, Inserter side, int first_end, int second_end) noexcept nogil
