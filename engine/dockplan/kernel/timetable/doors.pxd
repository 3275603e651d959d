cimport cython

from dockplan.kernel.arrays cimport F1, I1
from dockplan.kernel.timetable.chains cimport Chains


@cython.final
cdef class DoorQueue:
    cdef Chains chains
    cdef int backwards
    cdef F1 release, deadline, length, start, free_at, yields
    cdef I1 sequence, before, pending, queue, last_at
    cdef int done, queued, doors
    cdef double unserved

    cdef void run(self) noexcept nogil
    cdef void _open_doors(self, int side) noexcept nogil
    cdef void _arrive(self, int job) noexcept nogil
    cdef void _serve_all(self) noexcept nogil
    cdef int _choose(self, double now, double next_free) noexcept nogil
    cdef void _begin(self, int job, double time) noexcept nogil
    cdef void _pass_on(self, int job, double time) noexcept nogil
