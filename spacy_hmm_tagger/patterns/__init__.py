"""The pattern language, and matching it against tagged words. Nothing here imports spaCy."""
