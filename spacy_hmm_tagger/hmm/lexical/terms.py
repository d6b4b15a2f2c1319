"""The lexical context terms: what a word says about the tags around it.

Each term is `weight * log(P(tag | given, clue) / P(tag | given))`, with Witten-Bell smoothing
towards the denominator. So a clue that training never showed adds nothing.
"""

from typing import NamedTuple

Column = tuple[str, int]  # "word" (in lower case), "shape" or "tag", and its distance


class Term(NamedTuple):
    columns: tuple[Column, Column, Column]  # the last one is predicted from the others
    clue: int  # which of the first two columns is the clue
    weight: float
    caution: float  # multiplies Witten-Bell's count of types
    order: int  # the least order of model whose states hold the tags involved


_WORD, _SHAPE, _TAG = ("word", 0), ("shape", 0), ("tag", 0)

# The weights maximise the conditional likelihood of held-out English and German text.
TERMS = {
    "tag_before": Term((_WORD, _TAG, ("tag", -1)), 0, 0.35, 4, 1),
    "tag_after": Term((_WORD, _TAG, ("tag", 1)), 0, 0.56, 6, 1),
    "second_tag_before": Term((_WORD, _TAG, ("tag", -2)), 0, 0.23, 4, 2),
    "second_tag_after": Term((_WORD, _TAG, ("tag", 2)), 0, 0.42, 6, 2),
    "shape_tag_before": Term((_SHAPE, _TAG, ("tag", -1)), 0, 0.21, 6, 1),
    "word_before": Term((("word", -1), _WORD, _TAG), 0, 0.45, 2, 0),
    "word_after": Term((_WORD, ("word", 1), _TAG), 1, 0.37, 2, 0),
}
TRANSITION_WEIGHT = 0.59
TRANSITION_CAUTION = 5
EMISSION_WEIGHT = 0.8  # of log P(tag | word)
PRIOR_WEIGHT = 0.65  # of -log P(tag)
