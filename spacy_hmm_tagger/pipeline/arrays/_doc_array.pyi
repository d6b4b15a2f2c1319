from spacy.tokens import Doc

def find_array(doc_type: type[Doc]) -> int:
    """Which machine word of such a document points to its tokens, or 0 if none does."""
