cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.day cimport Day
from dockplan.kernel.site cimport Site


@cython.final
cdef class ExcessLoad:
    cdef bint has_bulk
    cdef Day day
    cdef Site site
    cdef F1 room, weight_room, volume_room, excess
    cdef double units_per_kg, units_per_m3, total
    cdef int trucks

    cdef void recount(self, int truck) noexcept nogil
    cdef double added(self, int stop, int truck) noexcept nogil
    cdef double on_another(self, int truck, int other) noexcept nogil
    cdef double _beyond(self, int truck, double quantity, double weight, double volume) noexcept nogil
