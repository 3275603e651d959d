"""The compiled loops, and only those."""
