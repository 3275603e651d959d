"""From cells to numbers, times and words, one cell or one column at a time."""
