from dockplan.kernel.lns.tours cimport Tours


cdef bint exchange_tails(Tours tours, Tours other, int first_end, int second_end) noexcept nogil
