"""Procedures that decide whether a set of axioms has a model."""
