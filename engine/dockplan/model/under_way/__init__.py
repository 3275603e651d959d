"""A day under way: what has gone wrong, what has begun, and what a new plan has to keep."""
