"""Trellises, as text and as pictures."""
