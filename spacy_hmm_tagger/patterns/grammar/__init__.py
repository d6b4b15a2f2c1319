"""Phrases and clauses, found from tags.

Each language has a folder with the same four files: `lexicon` lists words, `roles` says what a
word can do, `phrases` builds noun phrases, and `clauses` finds subjects, objects and adverbials.
"""
