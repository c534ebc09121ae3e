"""Finding a concept that separates positive from negative examples."""
