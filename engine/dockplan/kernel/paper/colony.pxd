from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.codes cimport CHILD, MEMBERS, Operator, Stage, Verdict
from dockplan.kernel.paper.search cimport Search
from dockplan.kernel.powers cimport log


cdef class Colony(Search):
    cdef int limit
    cdef double switch_rate

    cdef void start_loop(self) noexcept nogil
    cdef void initial_plan(self) noexcept nogil
    cdef void random_keys(self, int source) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef void count_iteration(self) noexcept nogil
    cdef void next_scout(self) noexcept nogil
    cdef void try_neighbour(self) noexcept nogil
    cdef void rekey(self, int position, double key) noexcept nogil
    cdef int roulette(self) noexcept nogil
    cdef double nectar(self, int source) noexcept nogil
