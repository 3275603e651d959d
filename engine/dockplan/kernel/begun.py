"""What a plan has to keep, as fields that compiled code reads."""

import cython
import numpy as np

from dockplan.model.checking.timing import earliest_start
from dockplan.model.day.instance import SIDES, Instance
from dockplan.model.under_way.commitments import Commitments
from dockplan.model.under_way.past import Past


@cython.final
@cython.cclass
class Begun:
    """The fixed stops, and for each truck its settled steps and when it is free to go on."""

    def __init__(self, instance: Instance, kept: Commitments) -> None:
        orders, trucks = instance.orders, instance.trucks
        self.is_under_way, self.has_fixed = kept.now is not None, bool(kept.fixed)
        # By [side, node]: the stop stays where it is, and nothing comes before it.
        fixed = np.zeros((2, len(orders) + len(trucks)), np.int32)
        for number, side in enumerate(SIDES if kept.fixed else ()):
            fixed[number, : len(orders)] = [kept.is_fixed(order.id, side) for order in orders]
        self.fixed = fixed
        pasts = [kept.past.get(truck.id) for truck in trucks]
        # The steps that are settled, truck after truck, as `model.under_way.past` has them.
        settled = [past.steps if past else () for past in pasts]
        self.steps = np.array([len(steps) for steps in settled], np.int32)
        self.first_step = np.cumsum([0, *map(len, settled)], dtype=np.int32)
        self.begin = np.array([step[0] for steps in settled for step in steps], np.float64)
        self.minutes = np.array([step[1] for steps in settled for step in steps], np.float64)
        self.stint = np.array([past.stint if past else 0 for past in pasts], np.float64)
        free_at = [kept.free_at(truck.id, earliest_start(instance, truck)) for truck in trucks]
        self.free_at = np.array(free_at, np.float64)
        times = [_first_times(past, free) for past, free in zip(pasts, free_at, strict=True)]
        self.starts = np.array([first[0] for first in times], np.float64)
        self.unloads_from = np.array([first[1] for first in times], np.float64)
        self.leaves_from = np.array([first[2] for first in times], np.float64)


def _first_times(past: Past | None, free_at: float) -> tuple[float, float, float]:
    """Gives when a truck starts, and when at the earliest it unloads and leaves to deliver."""
    if past is None:
        return free_at, -np.inf, free_at
    route = past.route
    is_past_unloading = len(past.steps) > len(route.pickups) + 1
    unloads = (
        route.unload if route.unload is not None else -np.inf if is_past_unloading else free_at
    )
    return past.on_duty_from, unloads, free_at if route.leave is None else route.leave
