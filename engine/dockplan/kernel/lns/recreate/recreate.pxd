cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.recreate.ejection cimport eject, find_victim
from dockplan.kernel.lns.recreate.insertion cimport Inserter
from dockplan.kernel.lns.recreate.truck_choice cimport TruckChooser
from dockplan.kernel.lns.solution.selection cimport Selection
from dockplan.kernel.lns.solution.solution cimport Solution
from dockplan.kernel.random_generator cimport RandomGenerator


@cython.final
cdef class Recreate:
    cdef Day day
    cdef CostEvaluator costs
    cdef Solution solution
    cdef Selection selection
    cdef RandomGenerator rng
    cdef Inserter pickups, deliveries
    cdef F1 alone_cost, key
    cdef TruckChooser truck_chooser
    cdef bint has_shortcuts, reassigns_trucks
    cdef I1 queue, is_queued
    cdef int queued, forced, banned, ejections_left
    cdef double allowed_loss, share_weight

    cdef void begin(self) noexcept nogil
    cdef void enqueue(self, int order) noexcept nogil
    cdef bint works_on_pickup(self, int order, bint drawn) noexcept nogil
    cdef bint run(self, double threshold) noexcept nogil
    cdef void _sort(self) noexcept nogil
    cdef bint _put_back(self, Inserter side, int order, double ceiling) noexcept nogil
    cdef bint add(self, int order, double allowed_loss) noexcept nogil
    cdef bint _add_both(self, Inserter first, Inserter second, int order, double limit) noexcept nogil
    cdef void _drop_if_losing(self, int order) noexcept nogil
