"""The Penn Treebank tagset for English (Marcus, Santorini and Marcinkiewicz 1993)."""

from .tagset import CONTENT, FUNCTION, Tagset, tag_table

_CORE = (
    ("CC", "CCONJ", FUNCTION, "coordinating conjunction (and, or)"),
    ("CD", "NUM", CONTENT, "cardinal number (three, 1990)"),
    ("DT", "DET", FUNCTION, "determiner (the, a, this)"),
    ("EX", "PRON", FUNCTION, "there, as in there is"),
    ("FW", "X", CONTENT, "word of another language"),
    ("IN", "ADP", FUNCTION, "preposition or subordinating conjunction (of, because)"),
    ("JJ", "ADJ", CONTENT, "adjective (small)"),
    ("JJR", "ADJ", CONTENT, "adjective, comparative (smaller)"),
    ("JJS", "ADJ", CONTENT, "adjective, superlative (smallest)"),
    ("LS", "X", FUNCTION, "number or letter of a list item"),
    ("MD", "AUX", FUNCTION, "modal verb (can, will)"),
    ("NN", "NOUN", CONTENT, "common noun, singular or mass (table, water)"),
    ("NNS", "NOUN", CONTENT, "common noun, plural (tables)"),
    ("NNP", "PROPN", CONTENT, "proper noun, singular (Anna, London)"),
    ("NNPS", "PROPN", CONTENT, "proper noun, plural (the Alps)"),
    ("PDT", "DET", FUNCTION, "word before a determiner (all the time)"),
    ("POS", "PART", FUNCTION, "possessive ending ('s)"),
    ("PRP", "PRON", FUNCTION, "personal pronoun (she, them)"),
    ("PRP$", "PRON", FUNCTION, "possessive before a noun (my, their)"),
    ("RB", "ADV", CONTENT, "adverb (often, very, not)"),
    ("RBR", "ADV", CONTENT, "adverb, comparative (sooner)"),
    ("RBS", "ADV", CONTENT, "adverb, superlative (most)"),
    ("RP", "ADP", FUNCTION, "particle of a verb (give up)"),
    ("SYM", "SYM", FUNCTION, "symbol (+, =)"),
    ("TO", "PART", FUNCTION, "the word to, chiefly before an infinitive"),
    ("UH", "INTJ", CONTENT, "interjection (oh, yes, please)"),
    ("VB", "VERB", CONTENT, "verb, base form (to take)"),
    ("VBD", "VERB", CONTENT, "verb, past tense (took)"),
    ("VBG", "VERB", CONTENT, "verb, -ing form (taking)"),
    ("VBN", "VERB", CONTENT, "verb, past participle (taken)"),
    ("VBP", "VERB", CONTENT, "verb, present tense, not third person singular (we take)"),
    ("VBZ", "VERB", CONTENT, "verb, present tense, third person singular (takes)"),
    ("WDT", "PRON", FUNCTION, "question or relative determiner (which, that)"),
    ("WP", "PRON", FUNCTION, "question or relative pronoun (who, what)"),
    ("WP$", "PRON", FUNCTION, "possessive question or relative pronoun (whose)"),
    ("WRB", "ADV", FUNCTION, "question or relative adverb (where, how)"),
    (".", "PUNCT", FUNCTION, "punctuation that ends a sentence (. ? !)"),
    (",", "PUNCT", FUNCTION, "comma, or a mark used like one"),
    (":", "PUNCT", FUNCTION, "colon, semicolon or dash"),
    ("``", "PUNCT", FUNCTION, "opening quote"),
    ("''", "PUNCT", FUNCTION, "closing quote"),
    ("-LRB-", "PUNCT", FUNCTION, "opening bracket"),
    ("-RRB-", "PUNCT", FUNCTION, "closing bracket"),
    ("$", "SYM", FUNCTION, "currency sign"),
)

_ADDITIONS = (
    ("#", "SYM", FUNCTION, "pound sign, in the Wall Street Journal texts"),
    ('"', "PUNCT", FUNCTION, "straight quote, opening or closing"),
    # OntoNotes and the English Web Treebank
    ("ADD", "X", CONTENT, "e-mail or web address"),
    ("AFX", "X", CONTENT, "affix that stands apart (mid, non)"),
    ("GW", "X", FUNCTION, "piece of a word that was split by mistake"),
    ("HYPH", "PUNCT", FUNCTION, "hyphen inside a compound"),
    ("NFP", "PUNCT", FUNCTION, "decorative punctuation or emoticon"),
    ("XX", "X", FUNCTION, "unintelligible material"),
)

_SPELLINGS = {
    **dict.fromkeys(("(", "-LSB-", "-LCB-"), "-LRB-"),
    **dict.fromkeys((")", "-RSB-", "-RCB-"), "-RRB-"),
}

PENN = Tagset("Penn", tag_table(_CORE, _ADDITIONS, _SPELLINGS), lang="en")
