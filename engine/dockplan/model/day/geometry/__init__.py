"""Straight distances, equal to the last bit on every system, so that a seed gives one plan."""
