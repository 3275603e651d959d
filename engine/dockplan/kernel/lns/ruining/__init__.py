"""The first half of an iteration: the operators that take stops out, or swap tours."""
