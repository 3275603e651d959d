"""The road network, and a truck's fastest routes on it."""
