"""Kilometres as the crow flies. Points are east and north, in km or in degrees."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from dockplan.model.day.geometry.series import Numbers, arcsine, cosine, root, sine

EARTH_RADIUS_KM = 6371.0088

Point = tuple[float, float]
Points = NDArray[np.float64]


# A plan is checked after every edit, with nearly the same legs each time.
@lru_cache(maxsize=32_768)
def straight_km(origin: Point, target: Point, degrees: bool) -> float:
    return _km(_in_space(origin, degrees), _in_space(target, degrees), degrees)


def straight_table(origins: Points, targets: Points, degrees: bool) -> NDArray[np.float64]:
    """By [origin, target]."""
    rows = _axes(origins[:, :1], origins[:, 1:], degrees)
    return _km(rows, _axes(targets[:, 0], targets[:, 1], degrees), degrees)


def km_from(points: Points, other: Points, degrees: bool) -> NDArray[np.float64]:
    """From each of the points to one other."""
    return straight_table(np.array([other], float), points, degrees).ravel()


@lru_cache(maxsize=16_384)
def _in_space(point: Point, degrees: bool) -> tuple[float, ...]:
    return _axes(float(point[0]), float(point[1]), degrees)


def _axes(east: Numbers, north: Numbers, degrees: bool) -> tuple[Numbers, ...]:
    if not degrees:
        return east, north
    from_the_axis = cosine(north)
    return from_the_axis * cosine(east), from_the_axis * sine(east), sine(north)


def _km(origin: tuple[Numbers, ...], target: tuple[Numbers, ...], degrees: bool) -> Numbers:
    """On the unit sphere, half the chord is the sine of half the angle."""
    first, *others = (start - end for start, end in zip(origin, target, strict=True))
    squares = first * first
    for step in others:
        squares += step * step
    return 2 * EARTH_RADIUS_KM * arcsine(root(squares) / 2) if degrees else root(squares)
