cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1
from dockplan.kernel.day cimport Day
from dockplan.kernel.segment cimport Segment, Segments, followed_by, join, preceded_by, visit
from dockplan.kernel.site cimport Site


@cython.final
cdef class RoundData:
    cdef readonly Day day
    cdef Site site
    cdef int stops, nowhere
    cdef bint may_hand_over, has_both_sides, has_shortcuts
    cdef double dock_opens, no_road_warp, drive_per_km
    cdef F2 km, km_to, drive
    cdef I1 place, is_ours, pinned, fixed
    cdef readonly I1 first_window
    cdef readonly F1 window_closes
    cdef F1 window_opens, service, arrival, partner_limit, cost_share
    cdef readonly I1 max_rounds
    cdef I1 start_place, end_place
    cdef F1 starts, ends, back_by
    cdef Segments at_start, to_first_call, from_last_call

    cdef double minutes(self, int origin, int target, int truck) noexcept nogil
