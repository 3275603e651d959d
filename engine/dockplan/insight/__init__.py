"""Explaining a plan and changing it by hand."""
