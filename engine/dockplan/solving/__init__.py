"""`solve` and `replan`, which run every method, and the list of the methods."""
