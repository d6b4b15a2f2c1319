"""The spaCy components: the only place where a Doc becomes arrays and back."""
