# cython: infer_types=True
"""The least duty that each truck's two tours need, if no door or other truck held it up.

It ties the two sides of the dock together, takes O(1) to work out, and is near enough to the
timetable's duty for an insertion to go by. A limit on a truck's whole day is kept here.
"""

import cython
import numpy as np

from dockplan.kernel.segment import new_segments

if not cython.compiled:
    from dockplan.kernel.segment import Segment
    from dockplan.kernel.site import Site

# A missing road would otherwise count for so much that the totals lose all precision.
LONGEST_DUTY = cython.declare(cython.double, 1e6)


@cython.final
@cython.cclass
class DutyEstimate:
    """Each truck's duty and wages, and its excess duty: the minutes past its limits."""

    def __init__(self, site: Site) -> None:
        self.site, trucks = site, len(site.pay)
        # By 2 * truck + side: the tour with its handling, on that side's clock, and its minutes at
        # the wheel. A tour that is not driven has a negative duration.
        self.tours, self.driving = new_segments(2 * trucks), np.zeros(2 * trucks)
        for tour in range(2 * trucks):
            self.tours[tour] = Segment(-1.0, 0.0, 0.0, 0.0)
        self.minutes, self.excess = np.zeros((2, trucks))
        self.total_wages = self.total_excess = 0.0
        self.trucks_over = 0

    def set(
        self, side: cython.int, truck: cython.int, tour: Segment, driving: cython.double
    ) -> cython.void:
        """Replaces one of a truck's tours, and brings the totals up to date."""
        self.tours[2 * truck + side] = tour
        self.driving[2 * truck + side] = driving
        driving += self.driving[2 * truck + 1 - side]
        duty = self._duty(side, truck, tour, driving)
        excess = self._excess(truck, duty, driving)
        self.total_wages += (duty - self.minutes[truck]) * self.site.pay[truck]
        self.total_excess += excess - self.excess[truck]
        self.trucks_over += (excess > 0) - (self.excess[truck] > 0)
        self.minutes[truck] = duty
        self.excess[truck] = excess

    def added_cost(
        self,
        side: cython.int,
        truck: cython.int,
        tour: Segment,
        driving: cython.double,
        penalty: cython.double,
    ) -> cython.double:
        """Gives what `set` would add in wages, and in excess duty at `penalty` a minute."""
        driving += self.driving[2 * truck + 1 - side]
        duty = self._duty(side, truck, tour, driving)
        wages: cython.double = (duty - self.minutes[truck]) * self.site.pay[truck]
        excess: cython.double = self._excess(truck, duty, driving) - self.excess[truck]
        return wages + excess * penalty

    def _duty(
        self, side: cython.int, truck: cython.int, tour: Segment, driving: cython.double
    ) -> cython.double:
        """Gives the duty with this tour and the truck's other one. `driving` is that of both."""
        other = self.tours[2 * truck + 1 - side]
        duty: cython.double = 0.0
        if tour.duration >= 0 and other.duration >= 0:
            # Each tour begins as late as its own windows and the other tour allow. One of the two
            # clocks is negated, so the sum is the end of the day less its start.
            duty = max(-tour.latest_start, other.earliest_end + tour.duration)
            duty += max(-other.latest_start, tour.earliest_end + other.duration)
        elif tour.duration >= 0:
            duty = tour.earliest_end - tour.latest_start
        elif other.duration >= 0:
            duty = other.earliest_end - other.latest_start
        busy: cython.double = max(0.0, tour.duration) + max(0.0, other.duration)
        if driving > self.site.break_after[truck]:
            busy += self.site.breaks_within(truck, driving) * self.site.break_minutes[truck]
        return min(max(duty, busy), LONGEST_DUTY)

    def _excess(
        self, truck: cython.int, duty: cython.double, driving: cython.double
    ) -> cython.double:
        over: cython.double = max(0.0, duty - self.site.max_duty[truck])
        over += max(0.0, min(driving, LONGEST_DUTY) - self.site.max_driving[truck])
        return over if over > self.site.slack else 0.0
