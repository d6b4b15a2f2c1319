"""Whole pipelines from a corpus, without a config file."""
