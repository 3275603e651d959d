# cython: infer_types=True
"""One thread's search. It can be halted at any iteration, and goes on as if it had not been."""

import cython
import numpy as np

from dockplan.kernel.lns.state.setup import Setup

if not cython.compiled:
    from dockplan.kernel.arrays import I2
    from dockplan.kernel.day import Day
    from dockplan.kernel.lns.reinserting.recreate import Recreate
    from dockplan.kernel.lns.ruining.ruin import Ruin
    from dockplan.kernel.lns.state.draft import Draft
    from dockplan.kernel.lns.state.keeper import Keeper
    from dockplan.kernel.powers import exp, log
    from dockplan.kernel.random_generator import RandomGenerator

# The temperature and the prices move once in so many iterations.
ITERATIONS_A_STEP = cython.declare(cython.int, 16)
STEPS_A_RECOUNT = cython.declare(cython.int, 256)
# Prices that swing quickly shake the plan up as heat would. In a short cycle they still have to
# find their level, so they also move with its progress.
LEAST_PRICE_STEP = cython.declare(cython.double, 0.002)
PRICE_STEPS_A_CYCLE = cython.declare(cython.double, 60)
# A truck's fixed cost is saved only once both of its tours are gone, which hides every step
# towards that. So each tour bears half of it at first; the true cost fades in up to this progress.
REBATE_ENDS = cython.declare(cython.double, 0.6)
REBATE_FADES = cython.declare(cython.double, 0.4)
ROOM_PRICE_ENDS = cython.declare(cython.double, 0.93)
# The toll on a minute at a door: in the first plan so many minutes of driving, and later a random
# share, up to this, of the price of a minute's overrun.
FIRST_DOOR_TOLL = cython.declare(cython.double, 2.0)
DOOR_TOLL_SHARE = cython.declare(cython.double, 0.15)


@cython.final
@cython.cclass
class Annealer:
    def __init__(self, day: Day, setup: Setup, seed: int, removed: float, blink: float) -> None:
        self.day, self.rng = day, RandomGenerator(seed)
        self.draft = Draft(day, setup)
        self.best = Keeper(self.draft)
        self.best.keep()
        self.recreate = Recreate(self.draft, setup, self.rng, blink)
        self.ruin = Ruin(self.recreate, setup, removed)
        self.first_orders, self.truck_share = setup.first_orders, setup.truck_share
        self.waiting = len(setup.first_orders)
        driving_minute = float(np.mean(np.divide(day.cost_per_km, day.pace)))
        self.first_door_toll = FIRST_DOOR_TOLL * driving_minute * setup.site.has_doors
        self.halt = False
        self.iterations = self.operator = 0
        self.leftover_share = self.room_price = self.energy_before = self.threshold = 0.0
        self.begin_cycle(1, 1.0, 1.0, 0.0)

    def load(self, rings: I2) -> None:
        self.draft.load(rings)
        for truck in range(self.day.trucks):
            self.best.note_change(truck)
        self.best.keep_if_best()

    def start_from(self, rings: I2) -> None:
        """Where stops are fixed, the empty plan is no plan to fall back on."""
        self.load(rings)
        if self.draft.hours.site.begun.has_fixed:
            self.best.keep()

    def stay_near(self, rings: I2, price: float) -> None:
        self.draft.stay_near(rings, price)
        self.best.keep()

    def build(self) -> None:
        """Add the orders one by one, until none is `waiting`."""
        with cython.nogil:
            while self.waiting and not self.halt:
                self._add_next()

    def _add_next(self) -> cython.void:
        order = self.first_orders[self.first_orders.shape[0] - self.waiting]
        self.waiting -= 1
        if self.draft.is_served(order):
            return
        self.recreate.begin()
        self.recreate.pickups.shortlist.add_all()
        self.recreate.deliveries.shortlist.add_all()
        # Which side goes first, and whether the goods change trucks, are drawn afresh each time.
        for attempt in range(6 if self.day.required[order] else 1):
            self.draft.door_toll = self.first_door_toll * (1 + attempt * attempt)
            if self.recreate.add(order, 1 - self.truck_share[order]) and self.draft.keeps_rules():
                self.draft.retime(0.0)
                if self.draft.keeps_rules():
                    self._commit()
                    return
            self.draft.undo()

    def begin_cycle(self, length: int, hot: float, cold: float, toll: float) -> None:
        """Cool over this many iterations, or as `clock_progress` goes to 1 if that is sooner.

        `toll` is charged for each tour at first, and is gone half-way through.
        """
        self.cycle_start, self.cycle_length = self.iterations, max(1, length)
        self.hot = self.temperature = hot
        self.cold, self.toll = cold, toll
        self.clock_progress = 0.0
        may_trust = self.draft.has_timetable and not self.draft.was_surprised
        self.draft.trusts_hours = may_trust and not self.waiting

    def enforce_rules(self) -> None:
        """For the rest of the cycle no rule may be broken, and what is spare has no worth."""
        self.draft.delay_price.forbid()
        self.draft.clash_price.forbid()
        self.draft.overspend_price.forbid()
        self.draft.overrun_price.forbid()
        self.draft.overload_price.forbid()
        self.leftover_share = self.draft.leftover_share = 0.0
        self.room_price = self.draft.room_price = 0.0

    def run(self, until: cython.longlong) -> None:
        with cython.nogil:
            while self.iterations < until and not self.halt:
                self.begin_iteration()
                self.end_iteration(self.rebuild())

    def begin_iteration(self) -> cython.void:
        if (self.iterations - self.cycle_start) % ITERATIONS_A_STEP == 0:
            self._cool()
        self.energy_before = self.draft.energy()
        self.operator = self.ruin.run()
        tolerance = -self.ruin.heat * self.temperature * log(1 - self.rng.uniform())
        reluctance = self.ruin.reluctance * self.temperature / self.hot
        self.threshold = self.energy_before + tolerance - reluctance

    def rebuild(self) -> cython.bint:
        if self.draft.trusts_hours or not self.draft.has_timetable:
            return self.recreate.run(self.threshold)
        # Timing a plan takes longer than all the rest, so it is kept for those that may pass if
        # their overrun goes, and some of the waiting.
        price, luck = self.draft.overrun_price.value, self.rng.uniform()
        hoped = self.draft.overrun * price + self.draft.waiting_wages * luck * luck * luck
        self.draft.door_toll = 0.0
        if self.draft.hours.site.has_doors and not self.draft.overrun_price.forbids():
            self.draft.door_toll = DOOR_TOLL_SHARE * price * self.rng.uniform()
        if not self.recreate.run(self.threshold + hoped):
            return False
        if self.draft.is_changed():
            self.draft.overrun = self.draft.waiting_wages = 0.0
            self.draft.retime((self.threshold - self.draft.energy()) / price)
        return self.draft.energy() < self.threshold

    def end_iteration(self, accepted: cython.bint) -> cython.void:
        if accepted:
            self._commit()
        else:
            self.draft.undo()
        self.iterations += 1

    def _commit(self) -> cython.void:
        self.best.note_changes(self.draft.pickups)
        self.best.note_changes(self.draft.deliveries)
        self.best.keep_if_best()
        self.draft.commit()

    def _cool(self) -> cython.void:
        done: cython.double = self.iterations - self.cycle_start
        progress: cython.double = min(1.0, max(done / self.cycle_length, self.clock_progress))
        self.temperature = self.hot * exp(progress * log(self.cold / self.hot))
        self.draft.toll = self.toll * max(0.0, 1 - 2 * progress)
        self.draft.rebate = 0.5 * min(1.0, max(0.0, (REBATE_ENDS - progress) / REBATE_FADES))
        self.draft.leftover_share = self.leftover_share * (1 - progress * progress)
        faded: cython.double = progress * progress / (ROOM_PRICE_ENDS * ROOM_PRICE_ENDS)
        self.draft.room_price = self.room_price * max(0.0, 1 - faded * faded)
        step: cython.double = PRICE_STEPS_A_CYCLE * progress * ITERATIONS_A_STEP / max(done, 1.0)
        self.draft.adapt_prices(min(0.5, LEAST_PRICE_STEP + step))
        if self.iterations // ITERATIONS_A_STEP % STEPS_A_RECOUNT == 0:
            self.draft.recount()
