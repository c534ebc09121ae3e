"""What the searches for a model of bounded size share: `sat`, `asp` and `smt`."""
