"""Readers and writers: one folder a syntax."""
