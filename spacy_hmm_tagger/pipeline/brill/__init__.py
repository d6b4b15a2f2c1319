"""The `brill_tagger` component."""
