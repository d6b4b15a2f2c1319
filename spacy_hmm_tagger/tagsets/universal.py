"""The part-of-speech tags of Universal Dependencies, version 2."""

from .tagset import CONTENT, FUNCTION, Tagset, tag_table

_CORE = (
    ("ADJ", "ADJ", CONTENT, "adjective"),
    ("ADP", "ADP", FUNCTION, "preposition or postposition"),
    ("ADV", "ADV", CONTENT, "adverb"),
    ("AUX", "AUX", FUNCTION, "auxiliary, modal or copula"),
    ("CCONJ", "CCONJ", FUNCTION, "coordinating conjunction"),
    ("DET", "DET", FUNCTION, "determiner"),
    ("INTJ", "INTJ", CONTENT, "interjection"),
    ("NOUN", "NOUN", CONTENT, "common noun"),
    ("NUM", "NUM", CONTENT, "cardinal number"),
    ("PART", "PART", FUNCTION, "particle"),
    ("PRON", "PRON", FUNCTION, "pronoun"),
    ("PROPN", "PROPN", CONTENT, "proper noun"),
    ("PUNCT", "PUNCT", FUNCTION, "punctuation"),
    ("SCONJ", "SCONJ", FUNCTION, "subordinating conjunction"),
    ("SYM", "SYM", FUNCTION, "symbol"),
    ("VERB", "VERB", CONTENT, "main verb"),
    ("X", "X", FUNCTION, "anything else"),
)

UNIVERSAL = Tagset("Universal", tag_table(_CORE))
