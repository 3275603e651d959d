from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.codes cimport MEMBERS, Operator, Stage, Verdict
from dockplan.kernel.paper.search cimport Search
from dockplan.kernel.powers cimport exp


cdef class Annealing(Search):
    cdef int neighbours
    cdef double hottest, coldest, switch_rate

    cdef void start_loop(self) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef double temperature(self) noexcept nogil
