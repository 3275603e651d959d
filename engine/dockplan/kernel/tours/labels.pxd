from dockplan.kernel.arrays cimport F1, F2, I1, U2


cdef class Labels:
    cdef int dock, room, words, count, most
    cdef readonly long long comparisons
    cdef long long most_comparisons
    cdef readonly bint complete
    cdef bint is_roomy, has_bulk
    cdef double start, turns_a_minute, most_kg, most_volume
    cdef F2 order_bulk
    cdef F1 kg, volume
    cdef double capacity, ceiling, blocked
    cdef F2 leg_cost, leg_minutes, through, triple_toll, deadlines, deadline_tolls
    cdef F1 opens, closes, home, order_due, quantity, prize
    cdef F1 load_limits, load_tolls, time_limits, time_tolls
    cdef I1 order_weight, barred, waiting
    cdef U2 triples_of, odd
    cdef I1 stop, parent, weight, behind, alive
    cdef F1 cost, time, load, due, closed

    cdef void _bar(self, int label) noexcept nogil
    cdef bint _admit(self, int label) noexcept nogil
    cdef void _sweep(self) noexcept nogil
    cdef int _turn_of(self, int label) noexcept nogil
    cdef void _close(self, int label) noexcept nogil
    cdef void _extend(self, int label) noexcept nogil
    cdef void _branch(self, int label, int stop, double rest) noexcept nogil
    cdef bint _draft(self, int label, int stop, double rest, double due, double paid) noexcept nogil
    cdef double _tolls(self, double load, double back) noexcept nogil
    cdef double _triple_tolls(self, int word, unsigned long long bits) noexcept nogil
