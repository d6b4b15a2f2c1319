"""The `pattern_extractor` component."""
