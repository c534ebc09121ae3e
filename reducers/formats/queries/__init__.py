"""Conjunctive queries, written as rules or in SPARQL."""
