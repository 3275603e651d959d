cimport cython

from dockplan.kernel.arrays cimport F1, I1, I2


@cython.final
cdef class Begun:
    cdef readonly bint is_under_way, has_fixed
    cdef readonly I2 fixed
    cdef I1 first_step, steps
    cdef F1 begin, minutes, stint
    cdef readonly F1 starts, free_at, unloads_from, leaves_from
