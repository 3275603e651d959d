"""Reading and writing days, plans and spreadsheets."""

__all__: list[str] = []
