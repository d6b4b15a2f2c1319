"""Transformation-based learning (Brill 1995): rules, their learner and their tagger."""
