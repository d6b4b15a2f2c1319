"""Running any pipeline that sets tags over gold sentences."""

import time
import warnings
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..corpus.docs import SENTENCES_PER_DOC, make_docs
from ..errors import TaggerError, TaggerWarning
from ..pipeline.base import BaseTagger
from ..text.sentence import Sentence, with_originals
from ..text.spelling import normalize
from .outcome import Outcome
from .result import Result
from .scoring import TagDictionary, outcomes_of

SENTENCES_PER_BATCH = 256 * SENTENCES_PER_DOC


def evaluate_pipeline(
    nlp: Language,
    sentences: Sequence[Sentence],
    name: str,
    *,
    raw_text: bool = False,
    closed_vocabulary: bool = False,
    tag_dictionary: TagDictionary | None = None,
) -> Result:
    """`closed_vocabulary` changes the pipeline for good: it adds to the taggers' lexicons."""
    tag_dictionary = tag_dictionary or _own_dictionary(nlp)
    if closed_vocabulary:
        _close_vocabulary(nlp, sentences, name)
    if raw_text and all(sentence.spaces is None for sentence in sentences):
        warnings.warn(
            "The corpus does not say where its text had spaces. The raw text is its tokens "
            "joined by spaces, which is easier to tokenise than real text.",
            TaggerWarning,
            stacklevel=1,
        )
    outcomes: list[Outcome] = []
    others: dict[str, list[Outcome]] = {"pos": [], "lemma": []}
    seconds = 0.0
    for first in range(0, len(sentences), SENTENCES_PER_BATCH):
        batch = sentences[first : first + SENTENCES_PER_BATCH]
        gold = list(make_docs(nlp.vocab, batch))
        untagged: list[Doc | str] = [
            doc.text if raw_text else doc for doc in make_docs(nlp.vocab, batch, tagged=False)
        ]
        start = time.perf_counter()
        predicted = list(nlp.pipe(untagged))
        seconds += time.perf_counter() - start
        for example in map(Example, predicted, gold):
            outcomes += outcomes_of(example, tag_dictionary)
            for attribute, found in others.items():
                if all(doc.has_annotation(attribute.upper()) for doc in (example.x, example.y)):
                    found += outcomes_of(example, attribute=f"{attribute}_")
    if not any(any(outcome.predicted) for outcome in outcomes):
        components = ", ".join(nlp.pipe_names) or "none"
        raise TaggerError(f"{name} sets no tags (token.tag_). Its components: {components}.")
    return Result(
        name,
        outcomes,
        labels=labels_of(nlp),
        pos_outcomes=others["pos"],
        lemma_outcomes=others["lemma"],
        speed=sum(map(len, sentences)) / seconds,
        raw_text=raw_text,
        closed_vocabulary=closed_vocabulary,
    )


def taggers_of(nlp: Language) -> list[Any]:
    return [pipe for name, pipe in nlp.pipeline if "token.tag" in nlp.get_pipe_meta(name).assigns]


def labels_of(nlp: Language) -> set[str]:
    return {label for tagger in taggers_of(nlp) for label in getattr(tagger, "labels", ())}


def tag_dictionary_of(sentences: Iterable[Sentence]) -> dict[str, set[str]]:
    dictionary = defaultdict(set)
    for sentence in with_originals(sentences):
        for word, tag in zip(sentence.words, sentence.tags, strict=True):
            if tag:
                dictionary[normalize(word)].add(tag)
    return dict(dictionary)


def _own_dictionary(nlp: Language) -> TagDictionary | None:
    ours = (tagger for tagger in taggers_of(nlp) if isinstance(tagger, BaseTagger))
    return next((tagger.tag_dictionary for tagger in ours if tagger.tag_dictionary), None)


def has_only_our_taggers(nlp: Language) -> bool:
    taggers = taggers_of(nlp)
    return bool(taggers) and all(isinstance(tagger, BaseTagger) for tagger in taggers)


def _close_vocabulary(nlp: Language, sentences: Sequence[Sentence], name: str) -> None:
    """Allow each test word the tags that it has in the training and the test text together."""
    if not has_only_our_taggers(nlp):
        raise TaggerError(
            "A closed vocabulary needs taggers with a lexicon, and only hmm_tagger and "
            f"brill_tagger have one. {name} has: {', '.join(nlp.pipe_names) or 'no components'}."
        )
    test_tags = tag_dictionary_of(sentences)
    for tagger in taggers_of(nlp):
        labels, training_tags = set(tagger.labels), tagger.tag_dictionary
        lexicon = {
            word: sorted(labels & {*tags, *training_tags.get(word, ())})
            for word, tags in test_tags.items()
        }
        tagger.add_lexicon({word: tags for word, tags in lexicon.items() if tags})
