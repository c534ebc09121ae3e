"""Answers put so that a person can follow them."""
