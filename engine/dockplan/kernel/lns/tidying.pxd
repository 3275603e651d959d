cimport cython

from dockplan.kernel.arrays cimport F1, I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.solution.solution cimport Solution
from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.lns.solution.tail_swap cimport swap_tails
from dockplan.kernel.lns.solution.tours cimport Tours


@cython.final
cdef class Tidier:
    cdef Day day
    cdef Solution solution
    cdef Tours pickups, deliveries
    cdef Neighbours near_pickups, near_deliveries
    cdef I2 orders_at
    cdef F1 before, after
    cdef int first, second
    cdef double profit, noise, effort_left
    cdef bint changed

    cdef void _pass(self) noexcept nogil
    cdef void _give_back(self, Tours tours, Tours other, int truck) noexcept nogil
    cdef bint _swap_days(self, int first, int second) noexcept nogil
    cdef void _pair_up(self, int truck) noexcept nogil
    cdef void _swap(self, Tours tours, Tours other, int first, int second) noexcept nogil
    cdef void _downsize(self, int truck) noexcept nogil
    cdef void _reverse(self, Tours tours, Tours other, int truck) noexcept nogil
    cdef void _move_stop(self, Tours tours, Tours other, Neighbours near, int stop) noexcept nogil
    cdef bint _move_into(self, Tours tours, Tours other, int stop, int truck) noexcept nogil
    cdef bint _exchange(self, Tours tours, Tours other, int stop, int rival) noexcept nogil
    cdef void _begin_move(self, int first, int second) noexcept nogil
    cdef bint _end_move(self) noexcept nogil
    cdef bint _is_tidier(self) noexcept nogil
    cdef void _measure(self, F1 figures) noexcept nogil
    cdef void _measure_truck(self, F1 figures, int truck) noexcept nogil
    cdef void _measure_tour(self, F1 figures, Tours tours, int truck) noexcept nogil
