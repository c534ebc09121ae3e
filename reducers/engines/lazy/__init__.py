"""A complete procedure: SAT over one element at a time, with learned lemmas."""
