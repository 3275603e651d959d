"""The two sides of the dock in one form, so that one piece of code routes both.

A pickup tour runs forwards from the start of the shift, and ends with unloading. A delivery tour
is held backwards in negated time: it runs from the end of the shift, last stop first, and ends
with loading. Each tour is then `done` at some time, the earlier the better, and a hand-over works
exactly when the giver's and the taker's `done` add up to at most zero.
"""

from dataclasses import dataclass

import numpy as np

from dockplan.kernel.arrays import F1, F2, I1
from dockplan.kernel.begun import Begun
from dockplan.kernel.tables import NEVER, NO_ROAD, Tables


@dataclass(frozen=True, eq=False)
class SideTables:
    number: int
    km_from: F2  # [stop, other]: from the stop to the other
    km_to: F2  # [stop, other]: from the other to the stop, so that an insertion reads two rows
    drive_from: F2
    drive_to: F2
    opens: F1
    closes: F1
    service: F1
    pinned: I1
    starts: F1  # [truck]
    ends: F1
    soonest_back: F1  # [truck]: when its handling can begin at the earliest
    idle_done: F1  # [truck]: `done` without a tour
    others_done: F1  # [order]: `done` on the other side, if others make that stop


def sides_of(tables: Tables, begun: Begun, symmetric: bool) -> tuple[SideTables, SideTables]:
    """`symmetric` says that every leg is the same both ways, which saves the transposed copies."""
    km_out, km_in, drive_out, drive_in = _legs(tables, 0, symmetric)
    pickups = SideTables(
        number=0,
        km_from=km_out,
        km_to=km_in,
        drive_from=drive_out,
        drive_to=drive_in,
        opens=tables.opens[0],
        closes=tables.closes[0],
        service=tables.service[0],
        pinned=tables.pinned[0],
        starts=tables.shift_start,
        ends=tables.shift_end,
        soonest_back=np.maximum(begun.unloads_from, -NEVER),
        idle_done=tables.shift_start,
        others_done=-tables.closes[1],
    )
    km_out, km_in, drive_out, drive_in = _legs(tables, 1, symmetric)
    deliveries = SideTables(
        number=1,
        km_from=km_in,
        km_to=km_out,
        drive_from=drive_in,
        drive_to=drive_out,
        opens=-tables.closes[1] - tables.service[1],
        closes=-tables.opens[1] - tables.service[1],
        service=tables.service[1],
        pinned=tables.pinned[1],
        starts=-tables.shift_end,
        ends=-np.maximum(tables.shift_start, begun.leaves_from),
        soonest_back=np.full_like(tables.shift_end, -NEVER),
        # With nothing to deliver, a truck may go on unloading after its shift.
        idle_done=np.full_like(tables.shift_end, -2 * NEVER),
        others_done=tables.opens[0],
    )
    return pickups, deliveries


def _legs(tables: Tables, side: int, symmetric: bool) -> tuple[F2, F2, F2, F2]:
    km, drive = tables.km[side], tables.drive[side]
    if symmetric or ((km == km.T).all() and (drive == drive.T).all() and km.max() < NO_ROAD):
        return km, km, drive, drive
    if (closed := km >= NO_ROAD).any():
        # A missing road stays a fault through its driving time. Its length must be a modest one,
        # or adding it to the running cost would wipe out every digit.
        km = np.where(closed, 2 * km.max(where=~closed, initial=0.0), km)
    return km, np.ascontiguousarray(km.T), drive, np.ascontiguousarray(drive.T)
