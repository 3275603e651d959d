cimport cython

from dockplan.kernel.arrays cimport I1, I2
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.chromosomes cimport Chromosomes
from dockplan.kernel.paper.codes cimport CHILD, Fate
from dockplan.kernel.paper.fitness cimport Fitness
from dockplan.kernel.paper.placing cimport Placing
from dockplan.kernel.paper.tours cimport LinkedTours


@cython.final
cdef class Repair:
    cdef Day day
    cdef RandomGenerator rng
    cdef Chromosomes pool
    cdef Placing placing
    cdef readonly I2 fates
    cdef I2 ranks
    cdef I1 waiting, written
    cdef bint strict, cautious, giving_up

    cdef void apply(self, bint strict, double pickups_kept) noexcept nogil
    cdef void construct(self, int trucks) noexcept nogil
    cdef void begin(self, bint strict, bint cautious) noexcept nogil
    cdef bint must_serve(self, int order) noexcept nogil
    cdef void meet_budget(self) noexcept nogil
    cdef void build_pickups(self, double kept) noexcept nogil
    cdef void keep_what_fits(self, LinkedTours tours, double share) noexcept nogil
    cdef void place_the_rest(self, LinkedTours tours) noexcept nogil
    cdef void place(self, LinkedTours tours, int order) noexcept nogil
    cdef void drop_stranded(self, LinkedTours tours, int count) noexcept nogil
    cdef void switch_off(self, int side, int order) noexcept nogil
    cdef void encode(self, LinkedTours tours) noexcept nogil
