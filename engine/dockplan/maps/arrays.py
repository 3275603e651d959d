"""Positions as whole numbers, and other small things that the arrays of a map need."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockplan.model.day.geometry.straight import EARTH_RADIUS_KM

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
# Longitude and latitude, in degrees.
Position = tuple[float, float]

# OpenStreetMap's own unit, in which a position fits 32 bits. Rows of points are east and north.
A_DEGREE = 10_000_000
KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)


def km_between(origins: Ints, targets: Ints) -> Floats:
    """Row by row, for points that are close enough for the earth to be flat."""
    east, north = (np.subtract(targets[:, axis], origins[:, axis], dtype=float) for axis in (0, 1))
    east = (east + 180 * A_DEGREE) % (360 * A_DEGREE) - 180 * A_DEGREE
    east *= np.cos((origins[:, 1] + north / 2) * math.radians(1 / A_DEGREE))
    return np.asarray(np.hypot(east, north) * (KM_A_DEGREE / A_DEGREE))


def along_a_curve(points: Ints) -> Ints:
    """A number for each point, such that points with near numbers are near (Morton's order)."""
    code = np.zeros(len(points), np.int64)
    for axis in (0, 1):
        spread = (points[:, axis].astype(np.int64) + 2**31) >> 8
        for shift, mask in _SPREADING:
            spread = (spread | spread << shift) & mask
        code |= spread << axis
    return code


_SPREADING = (
    (16, 0x0000FFFF0000FFFF),
    (8, 0x00FF00FF00FF00FF),
    (4, 0x0F0F0F0F0F0F0F0F),
    (2, 0x3333333333333333),
    (1, 0x5555555555555555),
)


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """The numbers of each range, one range after the other."""
    offsets = starts - (np.cumsum(sizes) - sizes)
    return np.asarray(np.repeat(offsets, sizes) + np.arange(sizes.sum()))


def firsts(sorted_groups: Ints, groups: int) -> NDArray[np.int32]:
    """Where each group begins, and then where the last one ends."""
    return np.searchsorted(sorted_groups, np.arange(groups + 1)).astype(np.int32)


def packed(texts: Iterable[str]) -> NDArray[np.uint8]:
    joined = "".join(text.replace("\n", " ") + "\n" for text in texts)
    return np.frombuffer(joined.encode(errors="replace"), np.uint8)


def unpacked(texts: NDArray[np.uint8]) -> list[str]:
    return texts.tobytes().decode().split("\n")[:-1]
