"""What a solution says of itself. `totals.pxd` gives the compiler `Totals` as a struct."""

from typing import NamedTuple


class Totals(NamedTuple):
    """The profit, and by how much each soft rule is broken."""

    profit: float
    time_warp: float
    sync_violation: float
    excess_load: float
    excess_duty: float
    half_used_cost: float  # the fixed costs of trucks that have half a day's work
    tours: int  # or trips, on a day with rounds
    changes: int  # stops that deviate from the plan to stay near
    is_feasible: bool  # it keeps every rule, but for required orders that are missing


class Summary(NamedTuple):
    """The figures of a first plan from which a run takes its scales."""

    tours: int
    stops: int
    running_cost: float  # of km and wages
    fixed_cost: float
    fullness: float  # the share of the fleet's room that the busier side uses
    has_long_tours: bool
