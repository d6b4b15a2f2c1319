"""The pattern language: its syntax, files and automaton."""
