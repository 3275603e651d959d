from dockplan.kernel.arrays cimport F1, F2, I1, U2


cdef class Labels:
    cdef int dock, room, words, count, most
    cdef readonly long long comparisons
    cdef long long most_comparisons
    cdef readonly bint complete
    cdef bint is_roomy, has_bulk
    cdef double start, buckets_a_minute, most_kg, most_volume
    cdef F2 order_bulk
    cdef F1 kg, volume
    cdef double capacity, ceiling, blocked
    cdef F2 leg_cost, leg_minutes, completion, triple_dual, deadlines, deadline_duals
    cdef F1 opens, closes, home, order_due, quantity, order_duals
    cdef F1 load_limits, load_duals, time_limits, time_duals
    cdef I1 order_weight, forbidden, bucket_head
    cdef U2 triples_of, parity
    cdef I1 stop, parent, weight, next_in_bucket, alive
    cdef F1 cost, time, load, due, reduced_cost

    cdef void _forbid(self, int label) noexcept nogil
    cdef bint _admit(self, int label) noexcept nogil
    cdef void _process_buckets(self) noexcept nogil
    cdef int _bucket_of(self, int label) noexcept nogil
    cdef void _return_to_dock(self, int label) noexcept nogil
    cdef void _extend(self, int label) noexcept nogil
    cdef void _extend_to(self, int label, int stop, double rest) noexcept nogil
    cdef bint _write_label(self, int label, int stop, double rest, double due, double paid) noexcept nogil
    cdef double _limit_duals(self, double load, double back) noexcept nogil
    cdef double _triple_duals(self, int word, unsigned long long bits) noexcept nogil
