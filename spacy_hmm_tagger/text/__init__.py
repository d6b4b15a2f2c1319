"""Words, sentences and lexicons, as every tagger sees them. No spaCy."""
