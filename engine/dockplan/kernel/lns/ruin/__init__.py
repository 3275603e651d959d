"""The first half of an iteration: the operators that remove stops, or swap tours."""
