"""Consequence-based saturation: exact for Horn ontologies, and a pair of bounds for any other."""
