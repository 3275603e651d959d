"""Branch and price, highest bound first, so that the day's bound falls as it goes.

A node is finished by the tour MILP as soon as the tours that it could use are few.
"""

import heapq
import math
from dataclasses import replace
from itertools import count

from dockplan.exact.branching import best_branches
from dockplan.exact.clashes import Clash
from dockplan.exact.columns import Generation, Node
from dockplan.exact.ledger import Ledger
from dockplan.exact.pairing import Pairing
from dockplan.exact.pool import best_tours, tours_under
from dockplan.exact.pricer import Pricer
from dockplan.exact.relaxation import Relaxation
from dockplan.exact.tour_model import TourModel
from dockplan.kernel.arrays import F2

_FEW_TOURS = 400
# Where there is nothing left to branch on, the MILP gets the best tours, more of them each time.
_POOL_SIZES = (2_000, 10_000, 50_000)
_MOST_TOURS_PAIRED = 400
_MOST_TOURS_IN_OPEN_NODES = 3_000_000


class Tree:
    def __init__(self, ledger: Ledger, relaxation: Relaxation, prizes: F2) -> None:
        self.ledger, self.relaxation = ledger, relaxation
        self.clashes: list[Clash] = []
        # Kinds that blur their trucks give bounds, but no plans.
        self.can_finish = all(kind.alike for kind in relaxation.kinds)
        self._open: list[tuple[float, int, Node]] = []
        self._pricer = Pricer(relaxation)
        self._numbers = count()
        known = relaxation.tours_of(ledger.instance, ledger.plan)
        self._push(Node(ledger.bound, prizes, tuple(known)))

    def search(self) -> None:
        """Until the gap is closed, or the node with the highest bound can be taken no further."""
        while self._open and not self.ledger.closed:
            node = heapq.heappop(self._open)[-1]
            if len(self._open) * len(node.tours) > _MOST_TOURS_IN_OPEN_NODES:
                return
            if not self._settle(Generation(self.ledger, self._pricer, node, self._prove)):
                return
            self._prove(-math.inf)

    def _push(self, node: Node) -> None:
        heapq.heappush(self._open, (-node.bound, next(self._numbers), node))

    def _prove(self, bound: float) -> None:
        """A bound on the node in hand counts only with those of the open nodes."""
        self.ledger.prove(max(bound, -self._open[0][0]) if self._open else bound)

    def _settle(self, generation: Generation) -> bool:
        """Close the node or split it; False if neither can be done."""
        solved = generation.run()
        if solved and self.can_finish:
            self._offer_whole_solution(generation)
        if generation.gap <= 0 or self._finish(generation):
            return True
        master, node = generation.master, generation.node
        if solved and (branches := best_branches(master, generation.gap)):
            cuts = tuple(master.rows[len(node.branches) :])
            child = Node(generation.bound, generation.centre, tuple(master.tours), (), cuts)
            for branch in branches:
                self._push(replace(child, branches=(*node.branches, branch)))
            return True
        return any(self._chip_at(generation, size) for size in _POOL_SIZES)

    def _offer_whole_solution(self, generation: Generation) -> None:
        mixture = generation.master.mixture()
        if 0 < len(mixture.tours) <= _MOST_TOURS_PAIRED and (mixture.shares > 1 - 1e-6).all():
            fleet = [len(kind.trucks) for kind in self.relaxation.kinds]
            if plan := Pairing(self.relaxation, mixture.tours, fleet).plan(self.ledger.instance):
                self.ledger.offer(plan)

    def _finish(self, generation: Generation) -> bool:
        if not (certificate := generation.certificate) or not self.can_finish:
            return False
        ceiling = generation.gap + certificate.bound - generation.bound
        pool = tours_under(self.relaxation, certificate.prices, ceiling, _FEW_TOURS)
        if pool is None:
            return False
        model = TourModel(self.relaxation, pool, generation.node, certificate.prices, self.clashes)
        return model.solve(self.ledger, self._prove)

    def _chip_at(self, generation: Generation, size: int) -> bool:
        """Solve over the best tours only. A plan with any other is `ceiling` below the bound."""
        if not (certificate := generation.certificate) or not self.can_finish:
            return False
        ceiling = generation.gap + certificate.bound - generation.bound
        pool, ceiling = best_tours(self.relaxation, certificate.prices, ceiling, size)
        others = certificate.bound - ceiling
        model = TourModel(self.relaxation, pool, generation.node, certificate.prices, self.clashes)
        if model.solve(self.ledger, lambda bound: self._prove(max(bound, others))):
            generation.bound = min(generation.bound, others)
            self._prove(generation.bound)
        return generation.gap <= 1e-12 * abs(certificate.bound) + 1e-12 * ceiling
