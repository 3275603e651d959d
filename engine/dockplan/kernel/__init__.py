"""The compiled loops, and only those."""

__all__: list[str] = []
