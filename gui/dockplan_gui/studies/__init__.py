"""The Studies workspace (what if, compare, tune) and the generator's dialog."""

__all__: list[str] = []
