"""Metrics and the report. Nothing here imports spaCy."""
