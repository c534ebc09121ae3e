"""Matching the names of two ontologies, and repairing the result."""
