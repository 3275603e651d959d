cimport cython

from dockplan.kernel.arrays cimport F1
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.reinserting.insertion cimport Inserter
from dockplan.kernel.lns.reinserting.recreate cimport Recreate
from dockplan.kernel.lns.ruining.strings cimport cut_both_sides


@cython.final
cdef class Chooser:
    cdef Draft draft
    cdef Recreate recreate
    cdef RandomGenerator rng
    cdef F1 gain
    cdef bint has_choice

    cdef void change_orders(self, double mean_removed) noexcept nogil
    cdef void invite_outsiders(self, int seed) noexcept nogil
    cdef int _promising_outsider(self) noexcept nogil
    cdef int _weak_order(self) noexcept nogil
    cdef double _merit(self, int order) noexcept nogil
    cdef void _enqueue_near(self, Inserter side, int seed, int wanted) noexcept nogil
