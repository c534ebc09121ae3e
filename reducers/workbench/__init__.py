"""Tools for those who build ontologies: concept tools, concept learning and alignment."""
