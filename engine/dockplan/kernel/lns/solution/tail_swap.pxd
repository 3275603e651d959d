from dockplan.kernel.lns.solution.tours cimport Tours


cdef bint swap_tails(Tours tours, Tours other, int first_end, int second_end) noexcept nogil
