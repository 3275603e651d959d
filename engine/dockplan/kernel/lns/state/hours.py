# cython: infer_types=True
"""The least duty that each truck's two tours need, if no door or other truck held it up.

It ties the two sides of the dock together, takes O(1) to work out, and is near enough to the
timetable's duty for an insertion to go by.
"""

import cython
import numpy as np

if not cython.compiled:
    from dockplan.kernel.site import Site

# A missing road would otherwise count for so much that the totals lose all precision.
LONGEST_DUTY = cython.declare(cython.double, 1e6)


@cython.final
@cython.cclass
class Hours:
    def __init__(self, site: Site) -> None:
        self.site, trucks = site, len(site.pay)
        # By [side, truck], on that side's clock. Begun at t <= last, a tour with its handling is
        # done at max(t + work, done). Without a tour, `work` is negative.
        self.work, self.done, self.last, self.driving = np.zeros((4, 2, trucks))
        self.work[:, :] = -1.0
        # The minutes beyond the truck's limits on duty and driving are its `overtime`.
        self.duty, self.overtime = np.zeros((2, trucks))
        self.total_wages = self.total_overtime = self.trial_duty = self.trial_overtime = 0.0
        self.overtimes = 0

    def set(
        self,
        side: cython.int,
        truck: cython.int,
        work: cython.double,
        done: cython.double,
        last: cython.double,
        driving: cython.double,
    ) -> cython.void:
        self.try_tour(side, truck, work, done, last, driving)
        self.work[side, truck] = work
        self.done[side, truck] = done
        self.last[side, truck] = last
        self.driving[side, truck] = driving
        self.total_wages += (self.trial_duty - self.duty[truck]) * self.site.pay[truck]
        self.total_overtime += self.trial_overtime - self.overtime[truck]
        self.overtimes += (self.trial_overtime > 0) - (self.overtime[truck] > 0)
        self.duty[truck] = self.trial_duty
        self.overtime[truck] = self.trial_overtime

    def try_tour(
        self,
        side: cython.int,
        truck: cython.int,
        work: cython.double,
        done: cython.double,
        last: cython.double,
        driving: cython.double,
    ) -> cython.void:
        """Set `trial_duty` and `trial_overtime` to what they would be with this tour."""
        other: cython.int = 1 - side
        other_work, other_done = self.work[other, truck], self.done[other, truck]
        duty: cython.double = 0.0
        if work >= 0 and other_work >= 0:
            # Each tour begins as late as its own windows and the other tour allow.
            duty = max(-last, other_done + work) + max(-self.last[other, truck], done + other_work)
        elif work >= 0:
            duty = done - last
        elif other_work >= 0:
            duty = other_done - self.last[other, truck]
        driving += self.driving[other, truck]
        busy: cython.double = max(0.0, work) + max(0.0, other_work)
        if driving > self.site.break_after[truck]:
            busy += self.site.breaks_within(truck, driving) * self.site.break_minutes[truck]
        self.trial_duty = min(max(duty, busy), LONGEST_DUTY)
        over: cython.double = max(0.0, self.trial_duty - self.site.max_duty[truck])
        over += max(0.0, min(driving, LONGEST_DUTY) - self.site.max_driving[truck])
        self.trial_overtime = over if over > self.site.slack else 0.0

    def added_cost(self, truck: cython.int, overtime_price: cython.double) -> cython.double:
        """Of the tour just tried."""
        wages: cython.double = (self.trial_duty - self.duty[truck]) * self.site.pay[truck]
        overtime: cython.double = self.trial_overtime - self.overtime[truck]
        return wages + overtime * overtime_price
