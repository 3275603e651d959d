"""Sine, cosine and arcsine from the operations that IEEE 754 rounds exactly.

The system's own differ in the last bit between Windows, macOS and Linux, and between processors.
"""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Numbers = TypeVar("Numbers", float, NDArray[np.float64])

# Taylor's coefficients, the highest first: enough for a quarter turn, and for `_SMALL`.
_SINE = [(-1) ** n / math.factorial(2 * n + 1) for n in range(11, -1, -1)]
_ARCSINE = [math.comb(2 * n, n) / (4**n * (2 * n + 1)) for n in range(5, -1, -1)]
_SMALL = 0.05


def sine(degrees: Numbers) -> Numbers:
    within_a_quarter = abs((degrees - 90) % 360 - 180) - 90
    return _odd_series(_SINE, within_a_quarter * (math.pi / 180))


def cosine(degrees: Numbers) -> Numbers:
    return sine(degrees + 90)


def arcsine(sines: Numbers) -> Numbers:
    """In radians, of 0 to 1. The angle is halved until its series is short."""
    factor = 1.0
    while (sines if isinstance(sines, float) else sines.max(initial=0)) > _SMALL:
        sines = sines / root(2 + 2 * root(abs((1 - sines) * (1 + sines))))
        factor *= 2
    return factor * _odd_series(_ARCSINE, sines)


def root(squares: Numbers) -> Numbers:
    return math.sqrt(squares) if isinstance(squares, float) else np.sqrt(squares)


def _odd_series(coefficients: Sequence[float], x: Numbers) -> Numbers:
    square = x * x
    total = square * coefficients[0]
    for coefficient in coefficients[1:-1]:
        total += coefficient
        total *= square
    return (total + coefficients[-1]) * x
