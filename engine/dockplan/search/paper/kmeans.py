"""`kmeans`: the clustering baseline (5.1). Each cluster of suppliers or customers is a tour."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dockplan.kernel.arrays import F2, I1
from dockplan.kernel.day import Day
from dockplan.kernel.paper.search import Search
from dockplan.kernel.tables import NEVER, Tables
from dockplan.model.day.geometry.series import cosine
from dockplan.model.day.instance import MAX_TRUCKS, SIDES
from dockplan.model.plan.routes import Plan
from dockplan.search.job import Job, Limits, Method, Outcome
from dockplan.search.paper.running import Reporter, has_nothing_to_search, prepare, tables_for
from dockplan.search.paper.settings import RepairParameters
from dockplan.search.paper.strings import genes_of
from dockplan.search.parameters import parameter


@dataclass(frozen=True)
class KmeansParameters:
    clusters: int = parameter(
        0,
        "Clusters",
        "Clusters on each side, at most one a truck. With 0, each iteration draws a number.",
        low=0,
        high=MAX_TRUCKS,
    )
    passes: int = parameter(
        20,
        "Passes",
        "The most times that the centres move in one clustering.",
        low=1,
        high=1000,
        tuning_range=(1, 30),
    )


def run(job: Job, parameters: KmeansParameters) -> Outcome:
    if has_nothing_to_search(job):
        job.report(0, 0.0, plan=Plan())
        return Outcome(Plan())
    tables = tables_for(job)
    search = prepare(job, Search(Day(tables), job.seed, RepairParameters(), 1))
    reporter = Reporter(job, search)
    if job.start is not None:
        search.try_given()
    random = np.random.default_rng(job.seed % 2**64)
    points = [_points(job, tables, side) for side in (0, 1)]
    wanted = ((tables.margin > 0) | (tables.required > 0)) & (tables.excluded == 0)
    fleet = len(tables.capacity)
    iterations = 0
    while not (iterations and job.is_over(iterations)):
        count = parameters.clusters or _cluster_count(tables, wanted, random)
        trucks = random.permutation(fleet)[: min(count, len(wanted))].astype(np.int32)
        genes = []
        for side in (0, 1):
            labels = cluster(points[side], len(trucks), parameters.passes, random, job)
            by_window = np.lexsort((tables.opens[side, :-1], tables.closes[side, :-1]))
            genes.append(genes_of(trucks[labels], np.argsort(by_window).astype(np.int32), fleet))
        search.give(np.stack(genes), wanted)
        search.try_given()
        iterations += 1
        reporter.report(iterations)
    return reporter.finish(iterations)


def cluster(points: F2, count: int, passes: int, random: np.random.Generator, job: Job) -> I1:
    """Lloyd's algorithm from random points, on [axis, point]; it ends early with the job."""
    centres = points[:, random.permutation(points.shape[1])[:count]]
    labels = np.full(points.shape[1], -1, np.int32)
    for _ in range(passes):
        squares = np.square(points[0, :, None] - centres[0])
        squares += np.square(points[1, :, None] - centres[1])
        previous, labels = labels, squares.argmin(axis=1).astype(np.int32)
        if np.array_equal(labels, previous) or job.interrupted() or job.seconds_left() <= 0:
            break
        sizes = np.bincount(labels, minlength=count)
        sums = np.stack([np.bincount(labels, axis, count) for axis in points])
        centres = np.where(sizes > 0, sums / np.maximum(sizes, 1), centres)
    return labels


def _cluster_count(tables: Tables, wanted: NDArray[np.bool_], random: np.random.Generator) -> int:
    """From half to twice the trucks that would hold the wanted orders."""
    full_trucks = tables.quantity[wanted].sum() / max(float(tables.capacity.mean()), 1e-9)
    return 1 + int(min(full_trucks * random.uniform(0.5, 2.0), len(tables.capacity)))


def _points(job: Job, tables: Tables, side: int) -> F2:
    """The stops' positions or, where a place has none, their distances to two landmarks."""
    instance = job.instance
    places = [instance.place_by_id.get(order.stop(SIDES[side]).place) for order in instance.orders]
    positions = [place.position for place in places if place and place.position]
    if len(positions) == len(places):
        points = np.array(positions, np.float64).T
        if instance.in_degrees:
            points[0] *= cosine(float(points[1].mean()))
        return points
    from_dock = _known(tables.km_by_stop[side, -1, :-1])
    return np.stack([from_dock, _known(tables.km_by_stop[side, from_dock.argmax(), :-1])])


def _known(km: F2) -> F2:
    """A missing road counts as the longest one."""
    return np.minimum(km, float(km[km < NEVER].max(initial=0.0)))


METHOD = Method(
    title="K-means clustering",
    summary="The paper's baseline: cluster suppliers and customers, one truck a cluster.",
    parameters=KmeansParameters,
    run=run,
    default_limits=lambda instance: Limits(iterations=100),
)
