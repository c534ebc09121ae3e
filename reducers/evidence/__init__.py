"""Interpretations, refutations and their checkers: the only code that an answer has to trust."""
