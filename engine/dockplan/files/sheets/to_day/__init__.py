"""The second step of reading: from cells to a day, with what there is to say about it."""
