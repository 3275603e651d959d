"""From an address, a postcode or a town to a position."""
