"""First-order formulas and the π-translation."""
