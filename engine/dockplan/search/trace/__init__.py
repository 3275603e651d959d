"""The history of a run, move by move, for stepping through it."""

__all__: list[str] = []
