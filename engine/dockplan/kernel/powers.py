"""`exp` and `log` that are the same on every system; the C library's differ in the last bit."""

import cython
from cython.cimports.libc.math import floor, frexp, ldexp

LN_2 = cython.declare(cython.double, 0.6931471805599453)
ROOT_OF_A_HALF = cython.declare(cython.double, 0.7071067811865476)
# Beyond this the result is 0 or infinite.
LARGEST_POWER = cython.declare(cython.double, 800)


def exp(power: cython.double) -> cython.double:
    """Gives e to the power, to about twelve digits."""
    power = min(LARGEST_POWER, max(-LARGEST_POWER, power))
    doublings: cython.double = floor(power / LN_2 + 0.5)
    x: cython.double = power - doublings * LN_2
    total: cython.double = 1.0 / 5040 + x * (1.0 / 40320 + x * (1.0 / 362880 + x / 3628800))
    total = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * total))
    total = 1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * total)))
    return ldexp(total, cython.cast(cython.int, doublings))


def log(number: cython.double) -> cython.double:
    """Gives the natural logarithm of a positive number, to about twelve digits."""
    doublings: cython.int = 0
    rest: cython.double = frexp(number, cython.address(doublings))
    if rest < ROOT_OF_A_HALF:
        rest *= 2
        doublings -= 1
    x: cython.double = (rest - 1) / (rest + 1)
    y: cython.double = x * x
    total: cython.double = 1.0 / 7 + y * (1.0 / 9 + y * (1.0 / 11 + y * (1.0 / 13 + y / 15)))
    return doublings * LN_2 + 2 * x * (1 + y * (1.0 / 3 + y * (1.0 / 5 + y * total)))
