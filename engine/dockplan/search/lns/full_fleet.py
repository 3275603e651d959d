"""A start for days whose required orders only just fit, which moving stops about cannot find."""

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import I2
from dockplan.kernel.lns.packing import Packer
from dockplan.kernel.lns.setup import Setup
from dockplan.kernel.tables import ANY_TRUCK, SLACK, Tables

# A fleet with more to spare than this lacks time or equipment, not a clever packing.
_NEARLY_FULL = 0.95
# The search goes one call deeper for each.
_MOST_GOODS_AND_TRUCKS = 500
# About a twentieth of a second.
_STEPS_A_TRY = 8_000_000


def packed_successors(tables: Tables, setup: Setup, attempt: int) -> I2 | None:
    """Puts every required order on a truck, in the order of the windows. Times may be broken."""
    orders, trucks = len(tables.quantity), len(tables.capacity)
    successors = np.tile(np.arange(orders + trucks, dtype=np.int32), (2, 1))
    ours = np.asarray(setup.site.by_others)[:, :-1] == 0
    is_needed = False
    for side, part in enumerate((setup.pickups.tables, setup.deliveries.tables)):
        goods = np.flatnonzero((tables.required > 0) & ours[side])
        if (packing := _packed(tables, setup, side, goods, attempt)) is None:
            return None
        is_needed |= packing[1] >= _NEARLY_FULL
        for truck in np.unique(packing[0]):
            stops = goods[packing[0] == truck]
            tour = [orders + truck, *stops[np.lexsort((part.opens[stops], part.closes[stops]))]]
            successors[side, tour] = np.roll(tour, -1)
    return successors if is_needed else None


def _packed(
    tables: Tables, setup: Setup, side: int, goods: NDArray[np.intp], attempt: int
) -> tuple[NDArray[np.intp], float] | None:
    """Gives the truck of each of the goods, and how full the fleet is."""
    site, rng = setup.site, np.random.default_rng(attempt)
    size = np.column_stack([tables.quantity, site.weight, site.volume])[goods]
    room = np.column_stack([tables.capacity, site.max_weight, site.max_volume]) + SLACK
    fullness = size.sum(axis=0) / room.sum(axis=0)
    if fullness.max() > 1 or len(goods) + len(room) > _MOST_GOODS_AND_TRUCKS:
        return None
    size, room = (table[:, np.argsort(-fullness, kind="stable")] for table in (size, room))
    # Large goods and small trucks first, as they have the fewest choices; or else at random.
    shake = (0.1, 100.0, 1.0)[attempt % 3]
    by_size = np.argsort(-size[:, 0] * (1 + shake * rng.random(len(size))), kind="stable")
    by_room = np.argsort(room[:, 0] * (1 + shake * rng.random(len(room))), kind="stable")
    pins = tables.pinned[side, goods[by_size]]
    mask = np.asarray(site.mask)[np.asarray(site.mask_row)[side, goods[by_size]]]
    may_take = (mask[:, by_room].T > 0) & ((pins == ANY_TRUCK) | (pins == by_room[:, None]))
    size, room = (np.ascontiguousarray(table) for table in (size[by_size], room[by_room]))
    holder = Packer(size, room, may_take.astype(np.int32, order="C")).pack(_STEPS_A_TRY)
    return None if holder is None else (by_room[holder][np.argsort(by_size)], float(fullness.max()))
