# cython: infer_types=True
"""One thread's search: ruin and recreate, accepted by simulated annealing.

    begin_iteration    ruin the solution, and draw the highest cost that will be accepted
    rebuild            recreate it, giving up once that cost is passed
    end_iteration      commit or undo

It can be halted at any iteration, and goes on as if it had not been. `search/lns/team.py` drives
it.
"""

import cython
import numpy as np

from dockplan.kernel.lns.setup import Setup

if not cython.compiled:
    from dockplan.kernel.arrays import I2
    from dockplan.kernel.lns.base_ruin import BaseRuin
    from dockplan.kernel.lns.incumbent import Incumbent
    from dockplan.kernel.powers import exp, log

# The temperature and the penalties move once in so many iterations.
ITERATIONS_A_STEP = cython.declare(cython.int, 16)
STEPS_A_RECOUNT = cython.declare(cython.int, 256)
# Penalties that swing quickly shake the solution up as heat would. In a short cycle they have to
# find their level, so they also move with its progress.
LEAST_PENALTY_STEP = cython.declare(cython.double, 0.002)
PENALTY_STEPS_A_CYCLE = cython.declare(cython.double, 60)
# A truck's fixed cost is saved only once both of its tours are gone, which hides every step
# towards that. So each tour bears half of it at first; the true cost fades in up to this progress.
SPLIT_ENDS = cython.declare(cython.double, 0.6)
SPLIT_FADES = cython.declare(cython.double, 0.4)
ROOM_PENALTY_ENDS = cython.declare(cython.double, 0.93)
# The penalty for a minute at a door: in the first plan so many minutes of driving, and later a
# random share, up to this, of the timetable's penalty for a minute.
FIRST_DOOR_PENALTY = cython.declare(cython.double, 2.0)
DOOR_PENALTY_SHARE = cython.declare(cython.double, 0.15)


@cython.final
@cython.cclass
class Annealer:
    """A solution with its penalties, its operators and the best that it has been."""

    def __init__(self, ruin: BaseRuin, setup: Setup) -> None:
        self.ruin, self.recreate, self.rng, self.costs = (
            ruin,
            ruin.base_recreate,
            ruin.rng,
            ruin.costs,
        )
        self.solution, self.selection = self.costs.solution, self.costs.selection
        day = self.day = self.costs.day
        self.best = Incumbent(self.costs)
        self.best.keep()
        self.first_orders, self.truck_share = setup.first_orders, setup.truck_share
        self.orders_to_add = len(setup.first_orders)
        driving_minute = float(np.mean(np.divide(day.cost_per_km, day.pace)))
        self.first_door_penalty = FIRST_DOOR_PENALTY * driving_minute * setup.site.has_doors
        self.halt = False
        self.iterations = self.operator = 0
        self.spending_share = self.room_penalty = self.cost_before = self.threshold = 0.0
        self.begin_cycle(1, 1.0, 1.0, 0.0)

    def load(self, successors: I2) -> None:
        """Goes on from another solution."""
        self.solution.load(successors)
        for truck in range(self.day.trucks):
            self.solution.unsaved.add(truck)
        self.best.keep_if_best()

    def start_from(self, successors: I2) -> None:
        """Loads the first solution. Where stops are fixed, it is the one to fall back on."""
        self.load(successors)
        if self.solution.site.begun.has_fixed:
            self.best.keep()

    def stay_near(self, successors: I2, change_penalty: float) -> None:
        """Penalises each stop that deviates from that plan."""
        self.solution.stay_near(successors)
        self.costs.change_penalty = change_penalty
        self.best.keep()

    def build(self) -> None:
        """Builds the first solution by adding the orders one by one."""
        with cython.nogil:
            while self.orders_to_add and not self.halt:
                self._add_next()

    def _add_next(self) -> cython.void:
        """Adds the next order, if that keeps every rule."""
        order = self.first_orders[self.first_orders.shape[0] - self.orders_to_add]
        self.orders_to_add -= 1
        if self.selection.is_served(order):
            return
        self.recreate.begin()
        self.recreate.consider_all_trucks()
        # Which side goes first, and whether the goods change trucks, are drawn afresh each time.
        for attempt in range(6 if self.day.required[order] else 1):
            self.costs.door_penalty = self.first_door_penalty * (1 + attempt * attempt)
            if (
                self.recreate.add(order, 1 - self.truck_share[order])
                and self.recreate.finish()
                and self.solution.totals().is_feasible
            ):
                self.solution.timer.retime(0.0)
                if self.solution.totals().is_feasible:
                    self._commit()
                    return
            self.solution.undo()

    def begin_cycle(self, length: int, hot: float, cold: float, tour_penalty: float) -> None:
        """Starts to cool over this many iterations, or as `clock_progress` goes to 1 if sooner.

        The `tour_penalty` is gone half-way through.
        """
        self.cycle_start, self.cycle_length = self.iterations, max(1, length)
        self.hot = self.temperature = hot
        self.cold, self.tour_penalty = cold, tour_penalty
        self.clock_progress = 0.0
        self.solution.timer.is_lazy = self.solution.timer.may_be_lazy and not self.orders_to_add

    def polish(self, cooler: float) -> None:
        """Makes every rule hard for the rest of the cycle, which runs so many times cooler."""
        self.hot, self.cold = self.hot / cooler, self.cold / cooler
        self.costs.enforce_rules()
        self.spending_share = self.room_penalty = 0.0

    def run(self, until: cython.longlong) -> None:
        """Iterates until its count reaches `until`, or it is halted."""
        with cython.nogil:
            while self.iterations < until and not self.halt:
                self.begin_iteration()
                self.end_iteration(self.rebuild())

    def begin_iteration(self) -> cython.void:
        if (self.iterations - self.cycle_start) % ITERATIONS_A_STEP == 0:
            self._cool()
        self.cost_before = self.costs.penalised_cost()
        self.operator = self.ruin.run()
        tolerance = -self.ruin.temperature_factor * self.temperature * log(1 - self.rng.uniform())
        least_gain = self.ruin.least_gain * self.temperature / self.hot
        self.threshold = self.cost_before + tolerance - least_gain

    def rebuild(self) -> cython.bint:
        """Recreates the ruined solution, and tells whether it is accepted."""
        if self.solution.timer.is_lazy or not self.solution.timer.is_needed:
            return self.recreate.run(self.threshold)
        # Timing takes longer than all the rest. So it is kept for the solutions that would pass if
        # their timetable's violation went, and a random share of their waiting.
        penalty, draw = self.costs.timetable_penalty.value, self.rng.uniform()
        waiting_saved = self.solution.timer.waiting_wages * draw * draw * draw
        possible_saving = self.solution.timer.violation * penalty + waiting_saved
        self.costs.door_penalty = 0.0
        if self.solution.site.has_doors and not self.costs.timetable_penalty.forbids():
            self.costs.door_penalty = DOOR_PENALTY_SHARE * penalty * self.rng.uniform()
        if not self.recreate.run(self.threshold + possible_saving):
            return False
        if self.solution.is_changed():
            self.solution.timer.violation = self.solution.timer.waiting_wages = 0.0
            self.solution.timer.retime((self.threshold - self.costs.penalised_cost()) / penalty)
        return self.costs.penalised_cost() < self.threshold

    def end_iteration(self, accepted: cython.bint) -> cython.void:
        if accepted:
            self._commit()
        else:
            self.solution.undo()
        self.iterations += 1

    def _commit(self) -> cython.void:
        self.solution.mark_changes()
        self.best.keep_if_best()
        self.solution.commit()

    def _cool(self) -> cython.void:
        """Lowers the temperature, fades the guiding penalties and adapts the others."""
        done: cython.double = self.iterations - self.cycle_start
        progress: cython.double = min(1.0, max(done / self.cycle_length, self.clock_progress))
        self.temperature = self.hot * exp(progress * log(self.cold / self.hot))
        self.costs.tour_penalty = self.tour_penalty * max(0.0, 1 - 2 * progress)
        self.costs.fixed_cost_split = 0.5 * min(
            1.0, max(0.0, (SPLIT_ENDS - progress) / SPLIT_FADES)
        )
        self.costs.spending_share = self.spending_share * (1 - progress * progress)
        faded: cython.double = progress * progress / (ROOM_PENALTY_ENDS * ROOM_PENALTY_ENDS)
        self.costs.room_penalty = self.room_penalty * max(0.0, 1 - faded * faded)
        step: cython.double = PENALTY_STEPS_A_CYCLE * progress * ITERATIONS_A_STEP / max(done, 1.0)
        self.costs.adapt(min(0.5, LEAST_PENALTY_STEP + step))
        if self.iterations // ITERATIONS_A_STEP % STEPS_A_RECOUNT == 0:
            self.solution.recount()
