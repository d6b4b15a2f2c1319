"""The parts of compare.py. Only a tagger's own process imports its library."""
