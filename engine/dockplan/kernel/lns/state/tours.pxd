cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1, I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.state.changes cimport Changes
from dockplan.kernel.lns.state.hours cimport Hours
from dockplan.kernel.lns.state.journal cimport Journal
from dockplan.kernel.lns.state.overload cimport Overload
from dockplan.kernel.site cimport Site


@cython.final
cdef class Tours:
    cdef Day day
    cdef Site site
    cdef Hours hours
    cdef int orders, side
    cdef bint has_loads, has_stop_rules, has_hours
    cdef double longest_delay
    cdef F2 km_from, km_to, drive_from, drive_to
    cdef F1 opens, closes, service, starts, ends, idle_done
    cdef I1 pinned, fixed, by_others, others_across
    cdef F1 others_done

    cdef I1 after, before, truck_of, handed
    cdef F1 leg, leave, delay_so_far, latest, delay_ahead, to_go, soonest_back

    cdef I1 size, handed_count
    cdef F1 room, km, cost, delay, handed_quantity, done
    cdef F1 weight_room, volume_room, work_so_far
    cdef I1 misfits, partners
    cdef F1 last_others
    cdef I1 lineup, place_in_lineup
    cdef int driving

    cdef F1 clash
    cdef I1 tours_of
    cdef double total_cost, total_half_used, total_delay, total_clash
    cdef int delays, clashes

    cdef Journal journal
    cdef Changes changes
    cdef Overload overload

    cdef void link(self, int stop, int previous, int truck) noexcept nogil
    cdef void link_ring(self, int truck, I2 rings, int side) noexcept nogil
    cdef void unlink(self, int stop) noexcept nogil
    cdef void clear(self, int truck) noexcept nogil
    cdef void revert(self) noexcept nogil
    cdef void refresh(self, int truck, Tours other) noexcept nogil
    cdef void _drive_forwards(self, int truck, Tours other) noexcept nogil
    cdef void _drive_backwards(self, int truck, Tours other) noexcept nogil
    cdef void _set_clash(self, int node, double minutes) noexcept nogil
    cdef void _set_use(self, int truck, Tours other) noexcept nogil
    cdef double saving(self, int stop, Tours other) noexcept nogil

    cdef bint may_follow(self, int previous) noexcept nogil
    cdef bint suits(self, int stop, int truck) noexcept nogil
    cdef bint takes(self, int stop, int truck, int instead_of) noexcept nogil
    cdef bint is_overloaded(self, int truck) noexcept nogil
    cdef void _weigh(self, int truck) noexcept nogil
    cdef double check_in(self, int origin, int target) noexcept nogil
    cdef double first_chance(self, int stop, double now) noexcept nogil
    cdef double last_chance(self, int stop, double latest) noexcept nogil
    cdef double way(self, int origin, int target, int truck) noexcept nogil
    cdef void _count_hours(self, int truck) noexcept nogil
    cdef double _wages_saved(self, int stop) noexcept nogil
