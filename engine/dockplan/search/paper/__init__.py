"""What the paper's heuristics share above their kernels: settings, decoding and the run loop."""

__all__: list[str] = []
