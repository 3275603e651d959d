"""The Studies workspace (what if, compare, tune) and the generator's dialog."""
