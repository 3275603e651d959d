cimport cython

from dockplan.kernel.arrays cimport F1, F2, F3, I1, I2


@cython.final
cdef class Day:
    cdef readonly int orders, trucks, dock
    cdef F3 km, drive
    cdef F2 drive_out, drive_home, opens, closes, service
    cdef I2 place, pinned
    cdef F1 quantity, purchase, margin
    cdef I1 required, excluded
    cdef F1 capacity, pace, cost_per_km, fixed_cost, shift_start, shift_end
    cdef double budget, setup_minutes, minutes_per_unit, never, slack
