"""Random numbers without the GIL: SplitMix64, the same stream for a seed on every platform."""

import cython


class RandomGenerator:
    """One thread's stream of random numbers."""

    def __init__(self, seed: int) -> None:
        self.state = seed % 2**64

    def bits(self) -> cython.ulonglong:
        increment: cython.ulonglong = 0x9E3779B97F4A7C15
        first_mixer: cython.ulonglong = 0xBF58476D1CE4E5B9
        second_mixer: cython.ulonglong = 0x94D049BB133111EB
        self.state += increment
        mixed: cython.ulonglong = self.state
        mixed = (mixed ^ (mixed >> 30)) * first_mixer
        mixed = (mixed ^ (mixed >> 27)) * second_mixer
        return mixed ^ (mixed >> 31)

    def uniform(self) -> cython.double:
        """Draws a number in [0, 1)."""
        return (self.bits() >> 11) * (1.0 / 9007199254740992.0)

    def below(self, limit: cython.int) -> cython.int:
        """Draws a whole number in [0, limit)."""
        return cython.cast(cython.int, ((self.bits() >> 32) * limit) >> 32)
