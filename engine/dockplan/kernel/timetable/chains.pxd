cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1
from dockplan.kernel.begun cimport Begun
from dockplan.kernel.site cimport Site


@cython.final
cdef class Chains:
    cdef Site site
    cdef Begun begun
    cdef readonly int count, calls, steps
    cdef readonly bint has_circle
    cdef int links, round_first, last_delivery
    cdef I1 truck, first, first_call, resume, chain_of
    cdef F1 starts, ends, driving
    cdef I1 caller, sets_off, unload, last, order, is_ordered
    cdef I1 closed_hours
    cdef F1 drive, check_in, rest, pause, breaks, opens, closes, service, begin, latest
    cdef I1 giver, taker, next_out, next_in, first_out, first_in, last_taker
    cdef F2 overrides
    cdef F1 held, no_break

    cpdef void clear(self) noexcept nogil
    cpdef void add_truck(self, int truck, double start, double end) noexcept nogil
    cpdef void add_stop(
        self, int side, int order, double drive, double check_in,
        double opens, double closes, double service
    ) noexcept nogil
    cpdef int add_dock(
        self, double drive, double unloading, double collected, double loading, double stocked
    ) noexcept nogil
    cpdef void end_truck(self, double drive) noexcept nogil
    cpdef void add_hand_over(self, int giver, int taker) noexcept nogil
    cdef void order_calls(self) noexcept nogil
    cdef bint _can_load(self, int call) noexcept nogil
    cdef bint is_first(self, int call) noexcept nogil
    cdef bint is_last(self, int call) noexcept nogil
    cdef void _add(self, double drive, double opens, double closes, double service) noexcept nogil
    cdef void _resume(self, bint has_deliveries) noexcept nogil
    cdef double first_open(self, int step, double now) noexcept nogil
    cdef double _forwards(self, int first, int last, double now) noexcept nogil
    cdef double time_inbound(self, int chain) noexcept nogil
    cdef void time_loading(self, int call) noexcept nogil
    cdef double time_outbound(self, int call) noexcept nogil
    cdef void _backwards(self, int last, int first, double latest) noexcept nogil
    cdef void latest_outbound(self, int call) noexcept nogil
    cdef void latest_inbound(self, int chain) noexcept nogil
    cdef double _unloaded_by(self, int call) noexcept nogil
