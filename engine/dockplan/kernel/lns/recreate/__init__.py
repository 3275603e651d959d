"""The second half of an iteration: greedy insertion with blinks, and short ejection chains."""
