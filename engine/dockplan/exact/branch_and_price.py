"""Branch and price, highest bound first, so that the day's bound falls as it goes.

A node is finished by the tour MILP as soon as the tours that it could use are few.
"""

import heapq
import math
from dataclasses import replace
from itertools import count

from dockplan.exact.bound.branching import best_branches
from dockplan.exact.bound.column_generation import BranchNode, Certificate, Generation
from dockplan.exact.bound.lagrangian import best_orders, plain_bound
from dockplan.exact.bound.leg_lp import bound_by_legs
from dockplan.exact.bound.subgradient import improve_prizes
from dockplan.exact.bound.tour_pricing import Pricer
from dockplan.exact.relaxed_day.tours import Relaxation, RelaxedTour
from dockplan.exact.relaxed_day.truck_kinds import kinds_of
from dockplan.exact.solver.best_so_far import Ledger
from dockplan.exact.tour_milp.candidate_tours import best_tours, tours_under
from dockplan.exact.tour_milp.clashes import Clash
from dockplan.exact.tour_milp.model import TourModel
from dockplan.exact.tour_milp.tours_to_trucks import Pairing
from dockplan.kernel.arrays import F2
from dockplan.kernel.site import Site
from dockplan.kernel.tables import tables_of
from dockplan.model.day.site_rules import rules_of

_FEW_TOURS = 400
# Where there is nothing left to branch on, the MILP gets the best tours, more on each visit.
_POOL_SIZES = (400, 1_000, 2_500, 6_000, 15_000, 40_000)
_MOST_TOURS_PAIRED = 400
_MOST_TOURS_IN_OPEN_NODES = 3_000_000
# Past this, the networks alone would take more than half a gigabyte.
_MOST_ORDERS_SEARCHED = 3000


def run_stages(ledger: Ledger) -> None:
    orders = len(ledger.instance.orders)
    if not orders or not ledger.instance.trucks:
        ledger.prove(-math.inf)
        return
    tables, site = tables_of(ledger.instance), Site(ledger.instance)
    bound, prizes = plain_bound(tables, site)
    ledger.count()
    ledger.prove(bound)
    if ledger.closed or orders > _MOST_ORDERS_SEARCHED:
        return

    kinds = kinds_of(tables, site, most=max(1, min(48, 1600 // orders)))
    relaxation = Relaxation(tables, site, kinds)
    if best_orders(tables, relaxation.servable, prizes.sum(axis=0))[0] == -math.inf:
        ledger.prove(-math.inf)
        return
    bound_by_legs(ledger, relaxation)
    prizes = improve_prizes(ledger, relaxation, prizes)
    Tree(ledger, relaxation, prizes).search()


class Tree:
    def __init__(self, ledger: Ledger, relaxation: Relaxation, prizes: F2) -> None:
        self.ledger, self.relaxation = ledger, relaxation
        self._clashes: list[Clash] = []
        # Kinds that blur their trucks give bounds, but no plans; nor do tours that
        # leave out a site's rules.
        alike = all(kind.alike for kind in relaxation.kinds)
        self._can_finish = alike and not rules_of(ledger.instance)
        self._open: list[tuple[float, int, BranchNode]] = []
        self._pricer = Pricer(relaxation)
        self._numbers = count()
        known = relaxation.tours_of(ledger.instance, ledger.plan)
        self._push(BranchNode(ledger.bound, prizes, tuple(known)))

    def search(self) -> None:
        """Until the gap is closed, or the node with the highest bound can be taken no further."""
        while self._open and not self.ledger.closed:
            node = heapq.heappop(self._open)[-1]
            if len(self._open) * len(node.tours) > _MOST_TOURS_IN_OPEN_NODES:
                return
            if not self._settle(Generation(self.ledger, self._pricer, node, self._prove)):
                return
            self._prove(-math.inf)

    def _push(self, node: BranchNode) -> None:
        heapq.heappush(self._open, (-node.bound, next(self._numbers), node))

    def _prove(self, bound: float) -> None:
        """A bound on the node in hand counts only with those of the open nodes."""
        self.ledger.prove(max(bound, -self._open[0][0]) if self._open else bound)

    def _settle(self, generation: Generation) -> bool:
        """Close the node, split it or put it back with a lower bound; False if none can be done."""
        solved = generation.run()
        certificate = generation.certificate if self._can_finish else None
        if solved and certificate:
            self._offer_whole_solution(generation)
        node = generation.result()
        if generation.gap <= 0 or (certificate and self._finish(node, certificate)):
            return True
        if solved and (branches := best_branches(generation.master, generation.gap)):
            for branch in branches:
                self._push(replace(node, branches=(*node.branches, branch)))
            return True
        return certificate is not None and self._chip_at(node, certificate)

    def _offer_whole_solution(self, generation: Generation) -> None:
        mixture = generation.master.mixture()
        if 0 < len(mixture.tours) <= _MOST_TOURS_PAIRED and (mixture.shares > 1 - 1e-6).all():
            fleet = [len(kind.trucks) for kind in self.relaxation.kinds]
            if plan := Pairing(self.relaxation, mixture.tours, fleet).plan(self.ledger.instance):
                self.ledger.offer(plan)

    def _finish(self, node: BranchNode, certificate: Certificate) -> bool:
        pool = tours_under(self.relaxation, certificate.prices, self._gap(certificate), _FEW_TOURS)
        return pool is not None and self._solve(node, certificate, pool, -math.inf)

    def _chip_at(self, node: BranchNode, certificate: Certificate) -> bool:
        """Solve over the best tours only. A plan with any other is `ceiling` below the bound."""
        if node.visits == len(_POOL_SIZES):
            return False
        gap, size = self._gap(certificate), _POOL_SIZES[node.visits]
        pool, ceiling = best_tours(self.relaxation, certificate.prices, gap, size)
        others = certificate.bound - ceiling if ceiling < gap else -math.inf
        if not self._solve(node, certificate, pool, others):
            return False
        if others > self.ledger.to_beat:
            self._push(replace(node, bound=min(node.bound, others), visits=node.visits + 1))
        return True

    def _solve(
        self, node: BranchNode, certificate: Certificate, pool: list[RelaxedTour], others: float
    ) -> bool:
        """`others` bounds the node's plans that have a tour from outside the pool."""
        model = TourModel(self.relaxation, pool, node, certificate.prices, self._clashes)
        return model.solve(self.ledger, lambda bound: self._prove(max(bound, others)))

    def _gap(self, certificate: Certificate) -> float:
        return certificate.bound - max(self.ledger.to_beat, self.relaxation.least_profit)
