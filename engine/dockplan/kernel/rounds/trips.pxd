cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.day cimport Day
from dockplan.kernel.index_set cimport IndexSet
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.segment cimport Segment, Segments, followed_by, join, visit
from dockplan.kernel.site cimport Site


@cython.final
cdef class Trips:
    cdef RoundData data
    cdef Day day
    cdef Site site
    cdef double units_per_kg, units_per_m3

    cdef I1 next_stop, previous_stop, trip_of, window, is_handed_over, old_truck, old_position
    cdef F1 leg
    cdef Segments prefix, suffix

    cdef I1 first_stop, last_stop, last_delivery, next_trip, previous_trip, truck_of, is_stale
    cdef I1 misplaced, changes, is_changed
    cdef F1 km, driving, stock_ready, collection_due
    cdef I1 size, handed_count, partners, is_locked
    cdef F1 quantity, weight, volume, excess, handling

    cdef I1 first_trip, last_trip, trip_count, is_rearranged, free_trips
    cdef int count, placed
    cdef IndexSet stale_trucks, changed_trucks

    cdef int open_trip(self, int truck, int earlier) noexcept nogil
    cdef void attach(self, int trip, int truck, int earlier) noexcept nogil
    cdef void detach(self, int trip) noexcept nogil
    cdef void close_if_empty(self, int trip) noexcept nogil
    cdef void link(self, int stop, int trip, int previous) noexcept nogil
    cdef void unlink(self, int stop) noexcept nogil
    cdef void clear_changed(self, int truck) noexcept nogil
    cdef void forget_changes(self) noexcept nogil
    cdef void _touch(self, int trip) noexcept nogil
    cdef void _touch_partners(self, int trip) noexcept nogil

    cdef void refresh(self, int trip) noexcept nogil
    cdef void _count_goods(self, int stop, int trip) noexcept nogil
    cdef double excess_with(self, int tour, int truck, int order) noexcept nogil
    cdef bint may_serve(self, int stop, int truck) noexcept nogil
    cdef int rounds(self, int truck) noexcept nogil
    cdef bint starts_at_dock(self, int trip) noexcept nogil
    cdef bint ends_at_dock(self, int trip) noexcept nogil
    cdef int place_before(self, int stop) noexcept nogil
    cdef int place_after(self, int stop) noexcept nogil

    cdef Segment whole(self, int trip, bint from_dock, bint to_dock) noexcept nogil
    cdef Segment whole_with(
        self, int stop, int trip, int previous, int following, double handling
    ) noexcept nogil
    cdef Segment alone(
        self, int stop, int truck, bint from_dock, bint to_dock, double handling
    ) noexcept nogil
    cdef inline Segment _visit(self, int stop) noexcept nogil
    cdef inline Segment _drive(self, Segment piece, int origin, int target, int truck) noexcept nogil
    cdef inline Segment _join(
        self, Segment first, int origin, int stop, Segment second, int truck
    ) noexcept nogil
    cdef inline Segment _leave(
        self, int truck, bint from_dock, double loading, int stop, Segment stops
    ) noexcept nogil
    cdef inline Segment _arrive(
        self, Segment piece, int stop, int truck, bint to_dock, double unloading
    ) noexcept nogil
