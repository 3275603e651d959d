"""The heuristic methods."""
