"""OWL 2 as RDF graphs, by the W3C mapping."""
