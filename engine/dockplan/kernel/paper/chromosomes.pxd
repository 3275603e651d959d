cimport cython

from dockplan.kernel.arrays cimport F2, I1, I2, I3
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.codes cimport CHILD, FEASIBLE, Operator


@cython.final
cdef class Chromosomes:
    cdef Day day
    cdef RandomGenerator rng
    cdef readonly int length, first, second, span, switched, duplicates
    cdef readonly I3 genes
    cdef readonly I2 served
    cdef readonly F2 scores
    cdef I1 free, spare
    cdef int free_count

    cdef void copy(self, int source, int target) noexcept nogil
    cdef void begin(self, int parent) noexcept nogil
    cdef void shuffle(self, int side) noexcept nogil
    cdef void cross(self, int other, int cut) noexcept nogil
    cdef int apply(self, int operator) noexcept nogil
    cdef void switch_one(self) noexcept nogil
    cdef bint exchange(self) noexcept nogil
    cdef int free_position(self, int served) noexcept nogil
    cdef void trade_tours(self) noexcept nogil
    cdef int segment_start(self, int truck) noexcept nogil
    cdef void pick_two(self) noexcept nogil
    cdef void swap_blocks(self) noexcept nogil
    cdef void swap(self, int one, int other) noexcept nogil
    cdef void reverse(self, int low, int high) noexcept nogil
    cdef void insert(self) noexcept nogil
