cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1, I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.lns.solution.deviation cimport Deviation
from dockplan.kernel.lns.solution.duty cimport DutyEstimate
from dockplan.kernel.lns.solution.excess_load cimport ExcessLoad
from dockplan.kernel.lns.solution.undo_log cimport UndoLog
from dockplan.kernel.segment cimport Segment, Segments, followed_by, join, prepend, visit
from dockplan.kernel.site cimport Site


@cython.final
cdef class Tours:
    cdef Day day
    cdef Site site
    cdef int orders, side
    cdef bint has_fit_rules, has_stop_rules, has_hours
    cdef double most_time_warp
    cdef F2 km_from, km_to, drive_from, drive_to
    cdef F1 arrival, opens, closes, service, starts, idle_finish, others_finish
    cdef I1 place, pinned, fixed, by_others, others_across

    cdef I1 successor, predecessor, truck_of, is_handed_over
    cdef F1 leg, work_so_far, sync_violation
    cdef Segments prefix, suffix

    cdef I1 size, handed_count, barred_stops, partners, tour_count, trucks_by_use, use_position
    cdef F1 km, cost, time_warp, finish, handed_quantity, last_others_finish
    cdef F1 room, weight_room, volume_room
    cdef int used, warped_tours, sync_violations
    cdef double total_cost, total_half_used, total_time_warp, total_sync_violation

    cdef DutyEstimate duty
    cdef ExcessLoad excess_load
    cdef Deviation deviation
    cdef UndoLog undo_log

    cdef void link(self, int stop, int previous, int truck) noexcept nogil
    cdef void link_tour(self, int truck, I2 successors) noexcept nogil
    cdef void copy_tour(self, int truck, I2 successors) noexcept nogil
    cdef void unlink(self, int stop) noexcept nogil
    cdef void clear(self, int truck) noexcept nogil
    cdef void revert(self) noexcept nogil

    cdef void refresh(self, int truck, Tours other) noexcept nogil
    cdef void _update_prefixes(self, int truck, Tours other) noexcept nogil
    cdef void _update_suffixes(self, int truck, Tours other) noexcept nogil
    cdef inline void _set_sync_violation(self, int node, double lateness) noexcept nogil
    cdef void _update_use(self, int truck, Tours other) noexcept nogil
    cdef void _update_fit(self, int truck) noexcept nogil
    cdef void _update_duty(self, int truck) noexcept nogil

    cdef Segment with_stop(self, int stop, int truck, int previous) noexcept nogil
    cdef inline Segment _visiting(self, Segment prefix, int origin, int stop, double drive) noexcept nogil
    cdef double saving(self, int stop, Tours other) noexcept nogil
    cdef double _wages_saved(self, int stop) noexcept nogil
    cdef bint may_follow(self, int previous) noexcept nogil
    cdef bint may_serve(self, int stop, int truck) noexcept nogil
    cdef bint fits(self, int stop, int truck, int instead_of) noexcept nogil
    cdef double handling(self, int truck) noexcept nogil
    cdef double km_between(self, int origin, int target) noexcept nogil
    cdef double driving(self, int origin, int target, int truck) noexcept nogil
    cdef double check_in(self, int origin, int target) noexcept nogil
    cdef double _first_open(self, int stop, double time) noexcept nogil
    cdef double _last_open(self, int stop, double time) noexcept nogil
