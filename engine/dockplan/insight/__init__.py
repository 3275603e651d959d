"""Explaining a plan and changing it by hand."""

__all__: list[str] = []
