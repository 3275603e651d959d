"""Timing and checking: drives a plan through its day, and names each rule that it breaks."""
