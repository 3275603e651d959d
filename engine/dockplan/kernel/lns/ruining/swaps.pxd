from dockplan.kernel.lns.state.tours cimport Tours


cdef bint exchange_tails(Tours tours, Tours other, int first_end, int second_end) noexcept nogil
