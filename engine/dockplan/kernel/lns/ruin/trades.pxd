from dockplan.kernel.lns.recreate.insertion cimport Inserter
from dockplan.kernel.lns.recreate.recreate cimport Recreate
from dockplan.kernel.lns.base_ruin cimport BaseRuin
from dockplan.kernel.lns.ruin.strings cimport cut, cut_both_sides, cut_near, cut_tour, near_stop
from dockplan.kernel.lns.solution.tail_swap cimport swap_tails


cdef void trade(Recreate recreate, Inserter side, int first_end, int second_end) noexcept nogil
cdef void trade_across(Recreate recreate, Inserter side, int first, int second) noexcept nogil
cdef void fill_larger_truck(Recreate recreate, BaseRuin ruin, Inserter side, int seed, int truck) noexcept nogil
cdef void change_fleet(Recreate recreate, Inserter side, int seed, double removed) noexcept nogil
cdef void _remove_excess(Recreate recreate, Inserter side) noexcept nogil
cdef void _gather(Recreate recreate, Inserter side, int truck) noexcept nogil
