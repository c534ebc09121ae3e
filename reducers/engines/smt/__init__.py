"""π(K) in z3: over a bounded sort to find models, and over an uninterpreted one to refute."""
