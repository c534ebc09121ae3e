"""Other reasoners, generators, shrinking, fuzzing and benchmarks."""
