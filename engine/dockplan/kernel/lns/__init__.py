"""The default search: large neighbourhood search (ruin and recreate) under simulated annealing.

    annealer     one thread's loop: ruin, recreate, accept or undo
    costs        the penalised cost that the annealer makes small
    base_*       what it asks of a solution and of the operators

Two kernels fill those bases in. `kernel/rounds/` is for days with rounds or yards. For days on
which each truck drives one round from the dock, the kernel is here:

    solution/    the tours, and the figures that are kept up to date with them
    ruin/        the removal operators
    recreate/    the insertion operators; `insertion_cost` says how an insertion is priced

A new rule for a truck gets its figures in `kernel/site.py`, and turns on the `has_` flag there that
guards its code. Both kernels must then keep it. Where depends on what it is about:

                             one round                        rounds
    which stops it may make  `kernel/eligibility.py`          the same
    what one tour carries    `solution/excess_load.py`        `Trips.excess_with`
    a limit or a cost        `solution/duty.py`, priced in    `Schedule._measure` or `_count_time`,
    for its whole day        `InsertionCost._of_duty`         priced in `rounds/insertion_cost.py`
    doors or other trucks    `kernel/timetable/`              the same

Whatever a search may break must count in its solution's `totals`. Outside the kernels,
`model/checking/rules.py` has the last word on every plan.
"""
