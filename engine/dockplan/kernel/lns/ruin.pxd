cimport cython

from dockplan.kernel.chance cimport Chance
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.draft cimport Draft
from dockplan.kernel.lns.insertion cimport Inserter
from dockplan.kernel.lns.recreate cimport Recreate
from dockplan.kernel.lns.tours cimport Tours


cdef bint exchange_tours(Tours tours, Tours other, int first, int second) noexcept nogil


@cython.final
cdef class Ruin:
    cdef Day day
    cdef Draft draft
    cdef Recreate recreate
    cdef Chance chance
    cdef double removed, longest_string, both_share, choice_share, swap_share, truck_share, focus, mend_share, choice_size
    cdef bint has_choice

    cdef int run(self) noexcept nogil
    cdef int _faulty_stop(self, Tours tours) noexcept nogil
    cdef int _seed(self) noexcept nogil
    cdef void _strings(self, Inserter side, int seed, double mean_removed) noexcept nogil
    cdef void _cut(self, Inserter side, int stop, int length) noexcept nogil
    cdef void _both_sides(self, int seed, double mean_removed) noexcept nogil
    cdef void _change_orders(self) noexcept nogil
    cdef int _outsider(self) noexcept nogil
    cdef int _weak_order(self) noexcept nogil
    cdef double _merit(self, int order) noexcept nogil
    cdef void _enqueue_outsiders_near(self, Inserter side, int seed) noexcept nogil
    cdef void _empty_truck(self, int seed) noexcept nogil
    cdef void _swap(self, Inserter side, int seed) noexcept nogil
