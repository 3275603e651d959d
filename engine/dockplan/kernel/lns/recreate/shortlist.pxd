cimport cython

from dockplan.kernel.arrays cimport I1
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.lns.solution.tours cimport Tours


@cython.final
cdef class Shortlist:
    cdef Tours tours, other
    cdef Neighbours neighbours
    cdef RandomGenerator rng
    cdef I1 trucks, has
    cdef int size

    cdef void clear(self) noexcept nogil
    cdef void add(self, int truck) noexcept nogil
    cdef void add_idle(self) noexcept nogil
    cdef void add_around(self, int stop) noexcept nogil
    cdef void add_all(self) noexcept nogil
