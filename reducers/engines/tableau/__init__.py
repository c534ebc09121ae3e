"""A tableau for SROIQ(D). It calls no solver and shares no normalisation with the reductions."""
