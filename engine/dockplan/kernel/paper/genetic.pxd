from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.codes cimport CHILD, MEMBERS, Operator, Stage, Verdict
from dockplan.kernel.paper.search cimport Search


cdef class Genetic(Search):
    cdef readonly int children, mutants, passes, local_tries

    cdef void start_loop(self) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef void enter(self, int stage) noexcept nogil
    cdef void crossover(self) noexcept nogil
    cdef void mutation(self) noexcept nogil
    cdef int tournament(self) noexcept nogil
    cdef void replace_worst(self) noexcept nogil
    cdef void shake_the_best(self) noexcept nogil
    cdef void local_search(self) noexcept nogil
