"""A model as ARPA text and as saved state."""
