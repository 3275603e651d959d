"""Tables of road distances and driving times."""
