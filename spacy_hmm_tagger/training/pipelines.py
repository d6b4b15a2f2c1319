"""A trained pipeline from tagged sentences, without a config file."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import spacy
from spacy.language import Language

from ..errors import TaggerError, check_choice
from ..hmm.unknown.word_classes import WordClasses
from ..text.lexicon import LexiconSource
from ..text.sentence import Sentence
from .lesson import Lesson
from .spool import Spool

_UNIGRAM = {"order": 0, "lexical": False, "emission_smoothing": "none", "unknown_words": "suffix"}
TAGGERS = ("hmm+brill", "hmm", "brill", "unigram")

Overrides = Mapping[str, Any]


@dataclass(frozen=True)
class Recipe:
    """What to train. The mappings override the default settings of their parts."""

    tagger: str = TAGGERS[0]
    tokenizer: Overrides = field(default_factory=dict)
    hmm: Overrides = field(default_factory=dict)
    brill: Overrides = field(default_factory=dict)
    lemmatizer: Overrides = field(default_factory=dict)
    lexicon: LexiconSource | None = None
    word_classes: str | WordClasses | None = None
    lemmas: bool = True  # where the corpus has them

    def untrained(self, lang: str) -> Language:
        """Its tokeniser is there for reading the corpus, and a wrong setting shows at once."""
        check_choice("tagger", self.tagger, TAGGERS)
        nlp = _blank(lang, self.tokenizer)
        if self.tagger != "brill":
            defaults = _UNIGRAM if self.tagger == "unigram" else {}
            nlp.add_pipe("hmm_tagger", config={**defaults, **self.hmm})
        if "brill" in self.tagger:
            start = {"start": "hmm_tagger"} if nlp.pipe_names else {}
            nlp.add_pipe("brill_tagger", config={**start, **self.brill})
        if self.lemmas:
            nlp.add_pipe("tag_lemmatizer", config=dict(self.lemmatizer))
        return nlp

    def fit(self, nlp: Language, sentences: Iterable[Sentence]) -> Language:
        """Train what `untrained` gave."""
        if isinstance(sentences, Iterator):
            sentences = Spool(sentences)  # each component reads them
        if self.lemmas and not any(map(has_lemmas, sentences)):
            nlp.remove_pipe("tag_lemmatizer")
        sample = sentences.sample() if isinstance(sentences, Lesson) else None
        for_hmm = {"word_classes": self.word_classes, "sample": sample}
        component: Any
        for name, component in nlp.pipeline:
            component.fit(sentences, nlp=nlp, **(for_hmm if name == "hmm_tagger" else {}))
            if self.lexicon is not None and name == nlp.pipe_names[0]:
                component.add_lexicon(self.lexicon)
        return nlp

    def train(self, sentences: Iterable[Sentence], lang: str) -> Language:
        return self.fit(self.untrained(lang), sentences)


def train_pipeline(sentences: Iterable[Sentence], lang: str, **choices: Any) -> Language:
    """`choices` are the fields of `Recipe`."""
    return Recipe(**{k: v for k, v in choices.items() if v is not None}).train(sentences, lang)


def has_lemmas(sentence: Sentence) -> bool:
    """A lemma is learnt together with its word's tag."""
    return any(map(all, zip(sentence.lemmas or (), sentence.tags, strict=False)))


def _blank(lang: str, tokenizer: Overrides) -> Language:
    if not tokenizer:
        return spacy.blank(lang)
    try:
        nlp = spacy.blank(lang, config={"nlp": {"tokenizer": dict(tokenizer)}})
        nlp.make_doc("a")  # some segmenters fail only now, for lack of a model
    except (ValueError, Warning) as error:
        settings = ", ".join(f"{name} = {value!r}" for name, value in tokenizer.items())
        raise TaggerError(
            f"spaCy cannot make a tokeniser for {lang!r} with {settings}: {str(error).strip()}"
        ) from None
    return nlp
