"""The heuristic methods."""

__all__: list[str] = []
