cimport cython

from dockplan.kernel.arrays cimport F1, I1, I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.state.hours cimport Hours
from dockplan.kernel.lns.state.timing cimport Timer
from dockplan.kernel.lns.state.prices cimport Price
from dockplan.kernel.lns.state.tours cimport Tours


@cython.final
cdef class Draft:
    cdef Day day
    cdef Tours pickups, deliveries
    cdef readonly Price delay_price, clash_price, overspend_price, overrun_price, overload_price
    cdef Hours hours
    cdef readonly Timer timer
    cdef readonly bint has_timetable
    cdef bint trusts_hours, was_surprised
    cdef double goods, room_price
    cdef double waiting_wages, overrun, kept_wages, kept_overrun
    cdef double leftover_share, toll, door_toll, rebate, absence_step, change_price
    cdef long long waiting_turn
    cdef F1 absence_price

    cdef I1 was_planned, roster, place_in_roster
    cdef readonly int served, missing
    cdef int outsiders, planned, let_down
    cdef double margin, spent, total_absence
    cdef I1 is_toggled, toggled, was_served
    cdef int toggled_count

    cpdef bint has_long_tours(self) noexcept nogil
    cdef bint is_served(self, int order) noexcept nogil
    cdef bint is_placed(self, int order) noexcept nogil
    cdef void set_served(self, int order, bint served) noexcept nogil
    cdef void _toggle(self, int order) noexcept nogil
    cdef void put(self, Tours tours, Tours other, int order, int previous, int truck) noexcept nogil
    cdef void take(self, Tours tours, Tours other, int order) noexcept nogil
    cdef void drop(self, int order) noexcept nogil
    cdef void retime(self, double most_overrun) noexcept nogil
    cdef bint is_as_trusted(self) noexcept nogil
    cdef bint is_changed(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cpdef void load(self, I2 rings) noexcept nogil
    cdef void recount(self) noexcept nogil
    cpdef double profit(self) noexcept nogil
    cdef double score(self) noexcept nogil
    cdef double next_change_price(self) noexcept nogil
    cdef int _cheap_changes(self) noexcept nogil
    cpdef double energy(self) noexcept nogil
    cpdef bint keeps_rules(self) noexcept nogil
    cdef double _budget_cost(self, double spent) noexcept nogil
    cdef double worth(self, int order) noexcept nogil
    cdef void adapt_prices(self, double step) noexcept nogil
