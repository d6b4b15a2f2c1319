"""Lemmas from a word and its tag: a table, and edits for the words that it lacks."""
