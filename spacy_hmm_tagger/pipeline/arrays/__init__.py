"""From a `Doc` to arrays, and back."""
