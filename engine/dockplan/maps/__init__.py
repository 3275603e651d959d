"""Real roads and addresses: from an OpenStreetMap extract, and from a list of the world's towns."""
