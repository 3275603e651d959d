from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.selection cimport Selection
from dockplan.kernel.random_generator cimport RandomGenerator


cdef class BaseRecreate:
    cdef Day day
    cdef CostEvaluator costs
    cdef Selection selection
    cdef RandomGenerator rng
    cdef F1 alone_cost, key
    cdef bint has_shortcuts, may_gain_late
    cdef I1 queue, is_queued
    cdef int queued, forced, banned, ejections_left
    cdef double allowed_loss, share_weight

    cdef void begin(self) noexcept nogil
    cdef void enqueue(self, int order) noexcept nogil
    cdef bint run(self, double threshold) noexcept nogil
    cdef void _sort(self) noexcept nogil
    cdef void _drop_if_losing(self, int order) noexcept nogil

    cdef void consider_all_trucks(self) noexcept nogil
    cdef double km_to_dock(self, int order) noexcept nogil
    cdef bint put_back(self, int order, double ceiling) noexcept nogil
    cdef bint add(self, int order, double allowed_loss) noexcept nogil
    cdef bint finish(self) noexcept nogil
