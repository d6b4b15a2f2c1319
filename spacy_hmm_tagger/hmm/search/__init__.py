"""Viterbi search, its tables, and the lattice of paths."""
