"""The default search: large neighbourhood search (ruin and recreate) under simulated annealing.

    annealer     one thread's loop: ruin, recreate, accept or undo
    ruin/        the removal operators
    recreate/    the insertion operators; `insertion_cost` says how an insertion is priced
    costs        the penalised cost that the annealer makes small
    solution/    the tours, and the figures that are kept up to date with them

A new rule for a truck gets its figures in `kernel/site.py`. Then it depends on what it is about:

    which stops the truck may make    `kernel/eligibility.py`, and nothing else
    what one tour carries             `solution/excess_load.py`, counted in `Tours._update_fit`
    a limit or a cost for its day     `solution/duty.py`, priced in `InsertionCost._of_duty`
    waiting for doors or other trucks `kernel/timetable/`

Whatever the search may break must count in `Solution.is_feasible` and `CostEvaluator`. Outside the
kernels, `model/checking/rules.py` has the last word on every plan.
"""
