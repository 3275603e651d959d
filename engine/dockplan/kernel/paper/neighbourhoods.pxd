from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.codes cimport CHILD, MEMBERS, PROFIT, Operator, Stage, Verdict
from dockplan.kernel.paper.search cimport Search


cdef class Neighbourhoods(Search):
    cdef int local_tries

    cdef void start_loop(self) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef void move_or_not(self, int incumbent, int shaken) noexcept nogil
