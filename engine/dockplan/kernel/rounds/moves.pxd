from dockplan.kernel.rounds.trips cimport Trips


cdef void move_trip(Trips trips, int trip, int truck, int earlier) noexcept nogil
cdef void swap_trips(Trips trips, int first, int second) noexcept nogil
cdef void swap_rest_of_days(
    Trips trips, int first, int first_kept, int second, int second_kept
) noexcept nogil
cdef void swap_tails(
    Trips trips, int first, int first_kept, int second, int second_kept, int side
) noexcept nogil
cdef void swap_tours(Trips trips, int first, int second, int side) noexcept nogil
cdef void split_trip(Trips trips, int stop) noexcept nogil
cdef int _count_after(Trips trips, int trip, int kept, int side) noexcept nogil
cdef void _move_stops(Trips trips, int stop, int count, int trip, int previous) noexcept nogil
