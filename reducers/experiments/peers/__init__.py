"""Adapters for other reasoners. What a peer says is a claim, never evidence."""
