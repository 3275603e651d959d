cimport cython

from dockplan.kernel.arrays cimport I1
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.state.draft cimport Draft
from dockplan.kernel.lns.ruining.swaps cimport exchange_tails


@cython.final
cdef class Fitter:
    cdef Day day
    cdef Draft draft
    cdef I1 kind, by_kind, first_of_kind
    cdef int kinds

    cdef int idle_of(self, int kind) noexcept nogil
    cdef void refit_changed(self) noexcept nogil
    cdef void _refit(self, int truck) noexcept nogil
    cdef double _cost_on(self, int truck, int other) noexcept nogil
    cdef void _exchange(self, int truck, int other) noexcept nogil
