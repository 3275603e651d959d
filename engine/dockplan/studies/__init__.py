"""Many runs at once: generated days, comparisons, sweeps and tuning."""
