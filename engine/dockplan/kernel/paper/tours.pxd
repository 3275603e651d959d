cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1
from dockplan.kernel.day cimport Day


@cython.final
cdef class LinkedTours:
    cdef Day day
    cdef int side, dock
    cdef F2 km, drive
    cdef F1 opens, closes, service
    cdef I1 place, successor, predecessor, truck_of
    cdef F1 departure, elapsed, latest, leg_km, release, load, back, latest_start

    cdef void clear(self) noexcept nogil
    cdef bint is_empty(self, int truck) noexcept nogil
    cdef bint is_feasible(self, int truck) noexcept nogil
    cdef void insert(self, int order, int truck, int after, double release) noexcept nogil
    cdef void remove(self, int order) noexcept nogil
    cdef void retime(self, int truck) noexcept nogil
    cdef double lateness(self, int order, int truck, int after, double release) noexcept nogil
    cdef double return_with(self, int order, int truck, int after) noexcept nogil
    cdef inline double _drive(self, int origin, int target) noexcept nogil
