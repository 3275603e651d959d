"""The second half of an iteration: finding places for the stops that are out."""
