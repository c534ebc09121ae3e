"""Manchester syntax and DL notation, which share one grammar and may be mixed."""
