"""The syntax of OWL 2 DL and the purely syntactic operations on it."""
