cimport cython

from dockplan.kernel.arrays cimport I2
from dockplan.kernel.lns.base_solution cimport BaseSolution
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.selection cimport Selection


@cython.final
cdef class Incumbent:
    cdef CostEvaluator costs
    cdef BaseSolution solution
    cdef Selection selection
    cdef I2 successor
    cdef readonly int missing
    cdef readonly double objective, profit, latest_profit

    cdef void keep_if_best(self) noexcept nogil
    cdef void keep(self) noexcept nogil
