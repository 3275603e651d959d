"""One side of the dock as one kind of truck sees it.

Deliveries are mirrored: they are driven backwards on a clock that runs backwards. Both sides are
then the same problem, to be back at the dock early, and a delivery tour that is "back" at −600
must leave by 600. An order's two tours fit only if their times back add up to 0 or less.
"""

from dataclasses import dataclass

from dockplan.kernel.arrays import F1, F2, I1, I2

# The cost of a leg that no plan can use; anything from half of this up counts as such.
BLOCKED = 1e30


@dataclass(frozen=True, eq=False)
class Network:
    """Holds the legs, time windows and capacities that the labelling works on."""

    cost: F2  # [from, to]; the dock comes after the orders
    minutes: F2  # [from, to], the service at `from` included
    opens: F1  # [order]: the earliest start of service that can be reached
    closes: F1  # the latest from which the dock can be reached in time
    home: F1  # the least minutes from the start of service to the dock
    due: F1  # when a tour with this order must be back, for the other side to make it
    quantity: F1
    weight: I1  # quantity in whole units, 1 or more; no tour that fits weighs over `room`
    neighbours: I2  # [order, rank]: itself, then the orders that a tour remembers there
    room: int
    is_roomy: bool  # all the orders together fit, so only the clock ends a tour
    bulk: F2  # [order, weight or volume]
    bulk_room: tuple[float, float]
    capacity: float
    start: float
    end: float
    last_back: float
