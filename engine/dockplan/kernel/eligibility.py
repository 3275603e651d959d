"""Who may serve what: one mask by stop and truck, whatever the reason for a no.

A truck may be kept from a stop by the equipment that it lacks, by what a plan has to keep, or
because a search has `Barred` it. Pins are in `Tables.pinned`, as they also shorten the search.
The kernels read the mask only where `Site.has_fit_rules` is on.
"""

from collections.abc import Hashable

import numpy as np

from dockplan.kernel.arrays import I2
from dockplan.model.checking.obstacles import Barred
from dockplan.model.day.instance import SIDES, Instance, Order, Side
from dockplan.model.under_way.commitments import Commitments


def eligibility_mask(instance: Instance, kept: Commitments, barred: Barred) -> tuple[I2, I2]:
    """The mask as `rows[row_of[side, order], truck]`.

    Stops that the same trucks may serve share a row, which keeps a large day's mask small.
    """
    number_of: dict[Hashable, int] = {}
    rows: list[list[bool]] = []
    row_of = np.zeros((2, len(instance.orders)), np.int32)
    for side_number, side in enumerate(SIDES):
        for order_number, order in enumerate(instance.orders):
            stop = order.id, side
            named = kept.carrier.get(stop), kept.unloaded_by.get(order.id)
            kind = side, order.needs_at(side), barred.get(stop), named, kept.room_kept.get(order.id)
            if kind not in number_of:
                number_of[kind] = len(rows)
                rows.append(_row(instance, order, side, kept, barred))
            row_of[side_number, order_number] = number_of[kind]
    return row_of, np.array(rows, np.int32).reshape(len(rows), len(instance.trucks))


def _row(
    instance: Instance, order: Order, side: Side, kept: Commitments, barred: Barred
) -> list[bool]:
    """A truck that is bound to a stop, as by having its goods on board, needs no equipment."""
    if (only := kept.carrier.get((order.id, side))) is not None:
        return [t.id == only and kept.allows(order.id, side, only) for t in instance.trucks]
    needs, kept_out = order.needs_at(side), barred.get((order.id, side), ())
    return [
        needs.issubset(t.has) and t.id not in kept_out and kept.allows(order.id, side, t.id)
        for t in instance.trucks
    ]
