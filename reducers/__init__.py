"""Description-logic reasoning with checked evidence."""
