cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.codes cimport Fate
from dockplan.kernel.paper.fitness cimport Fitness
from dockplan.kernel.paper.tours cimport LinkedTours


@cython.final
cdef class Placing:
    cdef Day day
    cdef RandomGenerator rng
    cdef Fitness fitness
    cdef LinkedTours pickups, deliveries
    cdef F1 at_dock, unloads, loads
    cdef I1 withheld, candidates
    cdef bint cautious
    cdef double blink, least
    cdef int truck, after

    cdef void clear(self) noexcept nogil
    cdef int append(self, LinkedTours tours, int order, int truck) noexcept nogil
    cdef bint place(self, LinkedTours tours, int order, bint cautious) noexcept nogil
    cdef bint find(self, LinkedTours tours, int order, double blink) noexcept nogil
    cdef int list_trucks(self, LinkedTours tours, int order, int pin) noexcept nogil
    cdef bint fits(self, LinkedTours tours, int order, int truck, int after) noexcept nogil
    cdef void force(self, LinkedTours tours, int order) noexcept nogil
    cdef void commit(self, LinkedTours tours, int order) noexcept nogil
    cdef double release(self, int side, int order, int truck) noexcept nogil
    cdef double dock_delay(self, int order, int truck, int after) noexcept nogil
    cdef double last_loading(self, int truck, double more) noexcept nogil
    cdef double unloaded_at(self, int truck) noexcept nogil
