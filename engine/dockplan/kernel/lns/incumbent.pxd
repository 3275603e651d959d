cimport cython

from dockplan.kernel.arrays cimport I1, I2
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.solution.selection cimport Selection
from dockplan.kernel.lns.solution.solution cimport Solution
from dockplan.kernel.lns.solution.tours cimport Tours


@cython.final
cdef class Incumbent:
    cdef CostEvaluator costs
    cdef Solution solution
    cdef Selection selection
    cdef I2 successor
    cdef I1 is_changed, changed
    cdef int changed_count
    cdef readonly int missing
    cdef readonly double objective, profit, latest_profit

    cdef void note_changes(self, Tours tours) noexcept nogil
    cdef void note_change(self, int truck) noexcept nogil
    cdef void keep_if_best(self) noexcept nogil
    cdef void keep(self) noexcept nogil
    cdef void _copy(self, int side, Tours tours, int truck) noexcept nogil
