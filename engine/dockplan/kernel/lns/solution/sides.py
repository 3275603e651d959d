"""The two sides of the dock in one form, so that one piece of code routes both.

A pickup tour runs forwards from the start of the shift, and ends with unloading. A delivery tour
is held backwards in negated time: it runs from the end of the shift, last stop first, and ends
with loading. Each tour then has a `finish`, the earlier the better:

    pickups     start 360 -> A -> B -> unloaded      finish  500: unloaded by 500
    deliveries  end -1320 -> D -> C -> loaded        finish -530: loading must start by 530

A hand-over works exactly when the giver's and the taker's finish add up to at most zero.

A node is a stop, numbered as its order, or `orders + truck` for where that truck's tour begins and
ends.
"""

from dataclasses import dataclass

import numpy as np

from dockplan.kernel.arrays import F1, F2, I1
from dockplan.kernel.site import Site
from dockplan.kernel.tables import NEVER, NO_ROAD, Tables


@dataclass(frozen=True, eq=False)
class SideTables:
    """One side's figures, on its own clock and in its own direction."""

    number: int
    place: I1  # [node]
    arrival: F1  # [node]: minutes to check in
    km_from: F2  # [place, other]: from the place to the other
    km_to: F2  # [place, other]: from the other to the place, so that an insertion reads two rows
    drive_from: F2
    drive_to: F2
    opens: F1  # [stop]
    closes: F1
    service: F1
    pinned: I1
    starts: F1  # [truck]
    ends: F1
    handling_from: F1  # [truck]: when its handling can begin at the earliest
    idle_finish: F1  # [truck]: its finish without a tour
    others_finish: F1  # [order]: the finish on the other side, if others make that stop

    def from_dock(self, table: F2) -> F1:
        """Gives the dock's row of one of the tables above, by stop and with the dock last."""
        row: F1 = table[self.place[-1], self.place[: len(self.opens)]]
        return row


def sides_of(tables: Tables, site: Site, symmetric: bool) -> tuple[SideTables, SideTables]:
    """Builds both sides. Where every leg is `symmetric`, no table needs a transposed copy."""
    orders, begun = len(tables.quantity), site.begun
    stop_of_node = np.minimum(np.arange(orders + len(tables.capacity)), orders)
    place, arrival = tables.place[:, stop_of_node], np.asarray(site.arrival)[:, stop_of_node]
    km_out, km_in, drive_out, drive_in = _legs(tables, 0, symmetric)
    pickups = SideTables(
        number=0,
        place=place[0].copy(),
        arrival=arrival[0].copy(),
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
        handling_from=np.maximum(begun.unloads_from, -NEVER),
        idle_finish=tables.shift_start,
        others_finish=-tables.closes[1],
    )
    km_out, km_in, drive_out, drive_in = _legs(tables, 1, symmetric)
    deliveries = SideTables(
        number=1,
        place=place[1].copy(),
        arrival=arrival[1].copy(),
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
        handling_from=np.full_like(tables.shift_end, -NEVER),
        # With nothing to deliver, a truck may go on unloading after its shift.
        idle_finish=np.full_like(tables.shift_end, -2 * NEVER),
        others_finish=tables.opens[0],
    )
    return pickups, deliveries


def _legs(tables: Tables, side: int, symmetric: bool) -> tuple[F2, F2, F2, F2]:
    """Gives km, km transposed, drive and drive transposed."""
    km, drive = tables.km[side], tables.drive[side]
    if symmetric or ((km == km.T).all() and (drive == drive.T).all() and km.max() < NO_ROAD):
        return km, km, drive, drive
    if (closed := km >= NO_ROAD).any():
        # A missing road stays a fault through its driving time. Its length must be a modest one,
        # or adding it to the running cost would wipe out every digit.
        km = np.where(closed, 2 * km.max(where=~closed, initial=0.0), km)
    return km, np.ascontiguousarray(km.T), drive, np.ascontiguousarray(drive.T)
