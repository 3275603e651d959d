"""A day at the cross-dock. Times are minutes after midnight; None means no limit.

Nothing here checks its values, so that an editor can hold a day that is still wrong:
`validate` lists what is.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Side = Literal["pickup", "delivery"]
SIDES: tuple[Side, Side] = ("pickup", "delivery")

TOLERANCE = 1e-6
MAX_ORDERS = 5_000
MAX_TRUCKS = 5_000


@dataclass(frozen=True)
class Place:
    """A position in km (x, y) or degrees (lat, lon). With a road table it may have neither."""

    id: str
    x: float | None = None
    y: float | None = None
    lat: float | None = None
    lon: float | None = None

    @cached_property
    def position(self) -> tuple[float, float] | None:
        """East and north: (x, y) or (lon, lat)."""
        if self.lat is not None and self.lon is not None:
            return self.lon, self.lat
        if self.x is not None and self.y is not None:
            return self.x, self.y
        return None


@dataclass(frozen=True)
class Dock:
    """Where every tour starts and ends, and how long hand-overs take there."""

    place: str
    open: float = 0.0
    close: float | None = None
    setup_minutes: float = 0.0
    minutes_per_unit: float = 0.0

    def handling_minutes(self, quantity: float) -> float:
        """How long one truck takes to unload, or to load, this much."""
        return self.setup_minutes + self.minutes_per_unit * quantity


@dataclass(frozen=True)
class Truck:
    """A vehicle that drives at most one pickup tour and then at most one delivery tour."""

    id: str
    capacity: float
    speed: float = 60.0
    cost_per_km: float = 1.0
    fixed_cost: float = 0.0
    start: float | None = None
    end: float | None = None
    time_factor: float = 1.0


@dataclass(frozen=True)
class Stop:
    """One end of an order. Service starts within [open, close]; `truck` pins it to a truck."""

    place: str
    open: float = 0.0
    close: float | None = None
    service_minutes: float = 0.0
    truck: str | None = None


@dataclass(frozen=True)
class Order:
    """Goods bought at the pickup and sold at the delivery, whole or not at all."""

    id: str
    quantity: float
    pickup: Stop
    delivery: Stop
    buy_price: float = 0.0
    sell_price: float = 0.0
    required: bool = False
    excluded: bool = False

    def stop(self, side: Side) -> Stop:
        return self.pickup if side == "pickup" else self.delivery

    @property
    def purchase(self) -> float:
        return self.quantity * self.buy_price

    @property
    def revenue(self) -> float:
        return self.quantity * self.sell_price

    @property
    def margin(self) -> float:
        return self.revenue - self.purchase


@dataclass(frozen=True, eq=False)
class Roads:
    """Square tables by [from, to], in the order of `places`. Infinity is no road."""

    places: tuple[str, ...]
    km: NDArray[np.float64] = field(repr=False)
    minutes: NDArray[np.float64] | None = field(default=None, repr=False)

    @cached_property
    def row_of(self) -> dict[str, int]:
        return {place: row for row, place in enumerate(self.places)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Roads):
            return NotImplemented
        if self.places != other.places or not np.array_equal(self.km, other.km):
            return False
        if self.minutes is None or other.minutes is None:
            return self.minutes is other.minutes
        return np.array_equal(self.minutes, other.minutes)

    def __hash__(self) -> int:
        return hash(self.places)


@dataclass(frozen=True)
class Instance:
    """Everything that is known about one day before it is planned."""

    dock: Dock
    places: tuple[Place, ...] = ()
    trucks: tuple[Truck, ...] = ()
    orders: tuple[Order, ...] = ()
    name: str = ""
    budget: float | None = None
    detour: float = 1.0
    roads: Roads | None = None

    @cached_property
    def place_by_id(self) -> dict[str, Place]:
        return {place.id: place for place in self.places}

    @cached_property
    def truck_by_id(self) -> dict[str, Truck]:
        return {truck.id: truck for truck in self.trucks}

    @cached_property
    def order_by_id(self) -> dict[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def in_degrees(self) -> bool:
        return any(place.lat is not None for place in self.places)

    def shift(self, truck: Truck) -> tuple[float, float]:
        """When the truck can first leave and must be back, given the dock's hours."""
        return (
            max(self.dock.open, truck.start or 0.0),
            min(or_infinity(self.dock.close), or_infinity(truck.end)),
        )


def or_infinity(limit: float | None) -> float:
    return float("inf") if limit is None else limit
