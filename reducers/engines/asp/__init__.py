"""The ontology as facts, its semantics as the programs in encodings/, and clingo to find the models."""
