cimport cython

from dockplan.kernel.arrays cimport F1, F2, I1, I2
from dockplan.kernel.timetable.chains cimport Chains


@cython.final
cdef class DoorQueue:
    cdef Chains chains
    cdef int backwards
    cdef F1 release, deadline, length, start, yields, away
    cdef I1 sequence, before, pending
    cdef F2 free_at
    cdef I2 queue, last_at
    cdef int done, last_group
    cdef int[2] queued, doors
    cdef double unserved

    cdef void run(self) noexcept nogil
    cdef void _open_doors(self, int group) noexcept nogil
    cdef void _arrive(self, int job) noexcept nogil
    cdef void _serve_all(self) noexcept nogil
    cdef double _next_begin(self, int group) noexcept nogil
    cdef void _serve(self, int group) noexcept nogil
    cdef int _choose(self, int group, double now, double next_free) noexcept nogil
    cdef void _begin(self, int job, double time) noexcept nogil
    cdef void _drive_on(self, int call, double time) noexcept nogil
    cdef void _pass_on(self, int job, double time) noexcept nogil
