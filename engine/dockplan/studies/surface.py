"""The statistics of tuning, in coded units: each factor runs from -1 to 1."""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

CENTRE_POINTS = 3
# From here on, half of the corners still tell all two-factor interactions apart.
FACTORS_FOR_HALF_FRACTION = 5
EXACT_TEST_PAIRS = 14
SAMPLED_SIGNS = 10_000


@dataclass(frozen=True, eq=False)
class Surface:
    """constant + linear·x + x·curvature·x, and how well that fits.

    `predicted_r2` predicts each point from the others, so it exposes a fit to noise.
    """

    constant: float
    linear: Array
    curvature: Array
    r2: float
    adjusted_r2: float
    predicted_r2: float

    def at(self, points: Array) -> Array:
        bend = np.sum((points @ self.curvature) * points, axis=-1)
        return np.asarray(self.constant + points @ self.linear + bend)

    def highest(self) -> Array:
        """The maximum within the ranges.

        Each factor is at an end of its range or where the slope along it is zero. Trying every
        such choice is exact, also for a saddle. The centre comes first, and so wins a tie.
        """
        candidates: list[Array] = [np.zeros(len(self.linear))]
        for choice in product((0.0, -1.0, 1.0), repeat=len(self.linear)):
            point = np.array(choice)
            free = point == 0
            if free.any():
                slope = self.linear[free] + 2 * self.curvature[free] @ point
                bend = 2 * self.curvature[np.ix_(free, free)]
                point[free] = np.linalg.lstsq(bend, -slope)[0]
            candidates.append(np.clip(point, -1, 1))
        heights = self.at(np.array(candidates)).round(9)
        return candidates[int(np.argmax(heights))]


def central_composite(factors: int) -> Array:
    """Centre, face centres and corners. Being face-centred, it never leaves the ranges."""
    corners = np.array(list(product((-1.0, 1.0), repeat=factors)))
    if factors >= FACTORS_FOR_HALF_FRACTION:
        corners = corners[corners.prod(axis=1) > 0]
    faces = np.vstack([-np.eye(factors), np.eye(factors)])
    return np.vstack([np.zeros((CENTRE_POINTS, factors)), faces, corners])


def fit_quadratic(points: Array, responses: Array) -> Surface | None:
    """The least-squares fit, or None while the points are too few to judge one."""
    count, factors = points.shape
    pairs = list(combinations(range(factors), 2))
    crossed = [points[:, i] * points[:, j] for i, j in pairs]
    terms = np.column_stack([np.ones(count), points, points**2, *crossed])
    if count <= terms.shape[1] or np.linalg.matrix_rank(terms) < terms.shape[1]:
        return None
    inverse = np.linalg.pinv(terms)
    weights = inverse @ responses
    curvature = np.diag(weights[1 + factors : 1 + 2 * factors])
    for (i, j), weight in zip(pairs, weights[1 + 2 * factors :], strict=True):
        curvature[i, j] = curvature[j, i] = weight / 2
    quality = _quality(responses, terms @ weights, np.sum(terms * inverse.T, axis=1), len(weights))
    return Surface(float(weights[0]), weights[1 : 1 + factors], curvature, *quality)


def _quality(
    responses: Array, fitted: Array, leverage: Array, terms: int
) -> tuple[float, float, float]:
    variation = float(np.sum((responses - responses.mean()) ** 2))
    if variation < 1e-18:
        return 0.0, 0.0, 0.0
    residuals = responses - fitted
    unexplained = float(np.sum(residuals**2)) / variation
    left_out = float(np.sum((residuals / np.maximum(1 - leverage, 1e-3)) ** 2)) / variation
    count = len(responses)
    return 1 - unexplained, 1 - unexplained * (count - 1) / (count - terms), 1 - left_out


def permutation_test(gains: Array) -> float:
    """How often random signs on these paired gains sum to as much: a one-sided p-value.

    Profits pile up at the optimum and are far from normal, which rules out a t-test.
    """
    if len(gains) <= EXACT_TEST_PAIRS:
        signs = np.array(list(product((1, -1), repeat=len(gains))))
    else:
        signs = np.random.default_rng(0).choice([1, -1], (SAMPLED_SIGNS, len(gains)))
        signs[0] = 1
    return float(np.mean(signs @ gains >= gains.sum() - 1e-9))
