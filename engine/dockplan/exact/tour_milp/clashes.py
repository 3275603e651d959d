"""Why some tours cannot be in one plan, said so that it rules out as many others as it can."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from dockplan.exact.relaxed_day.networks import BOTH_SIDES
from dockplan.exact.relaxed_day.tours import Relaxation, RelaxedTour
from dockplan.exact.tour_milp.tours_to_trucks import Pairing


@dataclass(frozen=True)
class Clash:
    """No plan has a tour from every group, unless it uses more trucks of a kind than `short_of`.

    The tours of a group share an order, so a plan has at most one of them.
    """

    groups: tuple[frozenset[RelaxedTour], ...]
    short_of: tuple[tuple[int, int], ...] = ()  # (kind, trucks)


def hand_over_clashes(
    relaxation: Relaxation, tours: Sequence[RelaxedTour], pool: Sequence[RelaxedTour]
) -> list[Clash]:
    """For each pickup and delivery that share an order and cannot meet, all like them."""
    clashes = []
    for pair in product(*([tour for tour in tours if tour.side == side] for side in BOTH_SIDES)):
        if (shared := pair[0].orders & pair[1].orders) and not _can_meet(relaxation, *pair):
            order = min(shared)
            for one, other in (pair, pair[::-1]):
                carriers = [tour for tour in pool if order in tour.orders]
                across = [
                    t for t in carriers if t.side != one.side and not _can_meet(relaxation, one, t)
                ]
                across.sort(key=lambda tour: (tour != other, tour.back))
                beside = [
                    tour
                    for tour in carriers
                    if tour.side == one.side
                    and not any(_can_meet(relaxation, tour, t) for t in across)
                ]
                clashes.append(Clash((frozenset(beside), frozenset(across))))
    return list(dict.fromkeys(clashes))


def _can_meet(relaxation: Relaxation, one: RelaxedTour, other: RelaxedTour) -> bool:
    """On two trucks they handle at least what they share; on one truck, all the rest."""
    ready, shared = relaxation.ready, one.orders & other.orders
    return ready(one, shared) + ready(other, shared) <= 0 or (
        one.kind == other.kind
        and ready(one, one.orders - shared) + ready(other, other.orders - shared) <= 0
    )


def clash_in(
    relaxation: Relaxation,
    tours: Sequence[RelaxedTour],
    fleet: Sequence[int],
    pool: Sequence[RelaxedTour],
) -> Clash:
    """Of tours that cannot be paired, a subset that still cannot and has none to spare."""
    whole = [len(kind.trucks) for kind in relaxation.kinds]
    if Pairing(relaxation, tours, whole).shifts() is None:
        fleet = whole
    needed = list(tours)
    for tour in sorted(tours, key=lambda tour: tour.back):
        others = [other for other in needed if other != tour]
        if Pairing(relaxation, others, fleet).shifts() is None:
            needed = others
    return Clash(
        tuple(frozenset(other for other in pool if _is_no_easier(other, t)) for t in needed),
        tuple((kind, trucks) for kind, trucks in enumerate(fleet) if trucks < whole[kind]),
    )


def _is_no_easier(one: RelaxedTour, other: RelaxedTour) -> bool:
    same = (one.side, one.kind, one.orders) == (other.side, other.kind, other.orders)
    return same and one.back >= other.back
