"""The workspace for stepping through a search, move by move."""

__all__: list[str] = []
