cimport cython

from dockplan.kernel.arrays cimport I1, I2
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.state.tours cimport Tours


@cython.final
cdef class Keeper:
    cdef Draft draft
    cdef I2 after
    cdef I1 is_changed, changed
    cdef int changed_count
    cdef readonly int missing
    cdef readonly double score, profit, latest_profit

    cdef void note_changes(self, Tours tours) noexcept nogil
    cdef void note_change(self, int truck) noexcept nogil
    cdef void keep_if_best(self) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void _copy(self, int side, Tours tours, int truck) noexcept nogil
