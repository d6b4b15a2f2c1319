"""The `tag_lemmatizer` component."""
