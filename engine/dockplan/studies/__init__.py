"""Many runs at once: generated days, comparisons, sweeps and tuning."""

__all__: list[str] = []
