"""Upper bounds on profit from prices on the stops: Lagrangian, then column generation."""
