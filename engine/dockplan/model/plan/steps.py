"""The steps of a truck's day, from which all that is shown or checked of that day follows.

    drive, wait, serve, drive | unload, wait, load | drive, break, drive, serve, drive
    the pickup tour           | at the dock        | the delivery tour

Each step begins where the one before it ends. A drive leads to every stop, and takes no time where
the truck is there already. A pause on the road splits a drive into parts.
"""

from typing import Literal, NamedTuple

from dockplan.model.day.instance import Side

StepKind = Literal["drive", "check in", "wait", "serve", "unload", "load", "break", "held up"]
PAUSES = ("break", "held up")
OTHER_SIDE: dict[Side, Side] = {"pickup": "delivery", "delivery": "pickup"}


class Step(NamedTuple):
    """One thing that a truck does, from `start` to `end`."""

    kind: StepKind
    start: float
    end: float
    # How long it takes in full. Only a breakdown makes a step end sooner.
    minutes: float
    # Where it happens, or where a drive leads. None is on the road.
    place: str | None
    truck: str
    # It counts from 1. A round's pickup side ends with its unloading.
    round: int
    side: Side
    # Every drive is on a tour, which has no stop if it only leads to the dock or to a yard.
    on_tour: bool
    # The truck's minutes of driving so far, this step's included.
    driven: float
    # The order whose stop it serves or leads up to; empty at the dock and on the way there.
    order: str = ""
    # Of a drive: where its leg began. The part that arrives has all the leg's km.
    origin: str | None = None
    km: float = 0.0
    # The goods that are served, unloaded or loaded.
    orders: tuple[str, ...] = ()
    quantity: float = 0.0
    # After a stop is served, how much of the tour's goods is on board.
    load: float = 0.0
    # Of an unloading or a loading. It counts from 1, where the doors are limited.
    door: int | None = None
    # Of a loading and the wait for it: the truck whose unloading holds it up.
    waits_for: str | None = None

    @property
    def is_pause(self) -> bool:
        return self.kind in PAUSES

    @property
    def is_handling(self) -> bool:
        return self.kind in ("unload", "load")

    @property
    def where(self) -> str:
        return "on the road" if self.place is None else f"at {self.place}"
