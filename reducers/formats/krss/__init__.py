"""KRSS, the Lisp-like syntax of the classic DL benchmarks."""
