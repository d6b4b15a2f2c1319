"""A trained pipeline from tagged sentences, without a config file."""

from collections.abc import Iterable, Mapping
from typing import Any

import spacy
from spacy.language import Language

from ..errors import check_choice
from ..text.lexicon import LexiconSource
from ..text.sentence import Sentence

_UNIGRAM = {"order": 0, "lexical": False, "emission_smoothing": "none", "unknown_words": "suffix"}
TAGGERS = ("hmm+brill", "hmm", "brill", "unigram")


def train_pipeline(
    sentences: Iterable[Sentence],
    lang: str,
    *,
    tagger: str = "hmm+brill",
    hmm: Mapping[str, Any] | None = None,
    brill: Mapping[str, Any] | None = None,
    lexicon: LexiconSource | None = None,
) -> Language:
    """`hmm` and `brill` override the components' default settings."""
    check_choice("tagger", tagger, TAGGERS)
    nlp = spacy.blank(lang)
    if tagger != "brill":
        nlp.add_pipe(
            "hmm_tagger", config={**(_UNIGRAM if tagger == "unigram" else {}), **(hmm or {})}
        )
    if "brill" in tagger:
        start = {"start": "hmm_tagger"} if nlp.pipe_names else {}
        nlp.add_pipe("brill_tagger", config={**start, **(brill or {})})
    sentences = list(sentences)
    components: list[Any] = [component for _, component in nlp.pipeline]
    for component in components:
        component.fit(sentences, nlp=nlp)
        if lexicon is not None and component is components[0]:
            component.add_lexicon(lexicon)
    return nlp
