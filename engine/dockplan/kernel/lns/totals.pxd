cdef struct Totals:
    double profit, time_warp, sync_violation, excess_load, excess_duty, half_used_cost
    int tours, changes
    bint is_feasible
