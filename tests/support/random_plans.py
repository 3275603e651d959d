"""Plans drawn at random, which may break any rule."""

from dockplan import Plan, Route
from dockplan.model.day.instance import SIDES


def random_rounds(day, rng):
    """Any rounds, in any order among the trucks, at times too many and at times empty."""
    rounds = [t.id for t in day.trucks for _ in range(t.max_rounds + (rng.random() < 0.1))]
    rng.shuffle(rounds)
    tours = [{side: [] for side in SIDES} for _ in rounds]
    for order in rng.sample(day.orders, rng.randint(1, len(day.orders))):
        own = rng.choice(tours)
        for side in order.own_sides:
            rng.choice([own, rng.choice(tours)])[side].append(order.id)
    pairs = zip(rounds, tours, strict=True)
    return Plan(tuple(Route(truck, *map(tuple, tour.values())) for truck, tour in pairs))
