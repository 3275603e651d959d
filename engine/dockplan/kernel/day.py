"""A day's `Tables` as fields that compiled code reads without the GIL."""

import cython

from dockplan.kernel.tables import NEVER, SLACK, Tables


@cython.final
@cython.cclass
class Day:
    """The problem data, numbered and indexed as in `Tables`. Threads share one."""

    def __init__(self, tables: Tables) -> None:
        self.orders = len(tables.quantity)
        self.trucks = len(tables.capacity)
        self.dock = self.orders
        self.place = tables.place
        self.km = tables.km
        self.drive = tables.drive
        # By [side, stop], with the dock last.
        sides, dock = [[0], [1]], tables.place[:, self.dock :]
        self.drive_out = tables.drive[sides, dock, tables.place]
        self.drive_home = tables.drive[sides, tables.place, dock]
        self.opens = tables.opens
        self.closes = tables.closes
        self.service = tables.service
        self.pinned = tables.pinned
        self.quantity = tables.quantity
        self.purchase = tables.purchase
        self.margin = tables.margin
        self.required = tables.required
        self.excluded = tables.excluded
        self.capacity = tables.capacity
        self.pace = tables.pace
        self.cost_per_km = tables.cost_per_km
        self.fixed_cost = tables.fixed_cost
        self.shift_start = tables.shift_start
        self.shift_end = tables.shift_end
        self.budget = tables.budget
        self.setup_minutes = tables.setup_minutes
        self.minutes_per_unit = tables.minutes_per_unit
        self.never = NEVER
        self.slack = SLACK
