"""Phrases and clauses, found from tags."""
