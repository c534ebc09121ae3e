"""Measuring, rewriting and comparing concepts."""
