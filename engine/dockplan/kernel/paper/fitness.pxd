cimport cython

from dockplan.kernel.arrays cimport F1, I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.chromosomes cimport Chromosomes
from dockplan.kernel.paper.codes cimport (
    CHILD,
    DELIVERY_LATENESS,
    DELIVERY_OVERLOAD,
    FEASIBLE,
    FITNESS,
    OVERSPEND,
    PICKUP_COST,
    PICKUP_LATENESS,
    PICKUP_OVERLOAD,
    PROFIT,
)


@cython.final
cdef class Fitness:
    cdef Day day
    cdef Chromosomes pool
    cdef double per_minute, per_unit, per_money, no_road_minutes
    cdef I2 carrier, starts
    cdef F1 unloaded_at
    cdef double cost, lateness, overload
    cdef bint broken

    cdef void evaluate(self) noexcept nogil
    cdef bint keeps_choices(self) noexcept nogil
    cdef void decode(self, int side) noexcept nogil
    cdef double pickups(self) noexcept nogil
    cdef double deliveries(self) noexcept nogil
    cdef double drive(self, int side, int truck, double now) noexcept nogil
    cdef double leg(self, int side, int truck, int origin, int target) noexcept nogil
    cdef double transferred(self, int side, int truck) noexcept nogil
    cdef double handling(self, double quantity) noexcept nogil
    cdef double excess(self, double amount) noexcept nogil
