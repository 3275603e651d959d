"""From a day or a plan to cells, and on to a file."""
