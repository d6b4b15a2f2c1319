"""What words say about the tags and sentence boundaries around them."""
