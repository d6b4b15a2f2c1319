"""Learning from spaCy's examples, with guards against the ways they can arrive incomplete."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.vocab import Vocab

from ..corpus.contractions import Splitter
from ..corpus.docs import sentences_of
from ..errors import TaggerError, TaggerWarning
from ..text.sentence import Sentence
from .component import Component

_STREAMED_SAMPLE = 100  # all that `spacy train` passes to `initialize` when max_epochs = -1


class Learner(Component):
    """A component that learns everything in `initialize`."""

    def __init__(self, vocab: Vocab, name: str) -> None:
        super().__init__(vocab, name)
        self._fingerprints: set[int] | None = None  # of the examples that `initialize` got
        self._has_warned = False

    def _training_sentences(
        self, get_examples: Callable[[], Iterable[Example]], nlp: Language | None
    ) -> Iterator[Sentence] | None:
        """The corpus for `initialize`, to be read once, or None for a bare `nlp.initialize()`."""
        examples = iter(get_examples())
        head = list(islice(examples, _STREAMED_SAMPLE + 1))
        if len(head) == 1 and _is_placeholder(gold_sentences(head[0], self.name)):
            return None
        if len(head) == _STREAMED_SAMPLE and nlp and nlp.config["training"]["max_epochs"] == -1:
            raise TaggerError(
                f"'{self.name}' learns from the whole corpus at once, but with max_epochs = -1 "
                f"spaCy shows it only {_STREAMED_SAMPLE} documents. Set [training] max_epochs to 0 "
                f"or more, or train '{self.name}' on its own, source it and list it in "
                f"frozen_components."
            )
        return self._remembered(chain(head, examples), Splitter(nlp.tokenizer) if nlp else None)

    def _remembered(
        self, examples: Iterable[Example], splitter: Splitter | None
    ) -> Iterator[Sentence]:
        fingerprints = set()
        for example in examples:
            yield from gold_sentences(example, self.name, splitter)
            fingerprints.add(_fingerprint(example))
        self._fingerprints, self._has_warned = fingerprints, False

    def update(
        self, examples: Iterable[Example], *, losses: dict[str, float] | None = None, **_: Any
    ) -> dict[str, float]:
        """Learns nothing, as every epoch would count the corpus again, but checks for misuse."""
        if not self._has_warned:
            self._has_warned = _check_update(examples, self._fingerprints, self.name)
        return {} if losses is None else losses

    def _not_trained(self) -> TaggerError:
        return TaggerError(
            f"'{self.name}' is not trained. For a model to load with `spacy.load('model-en')`, run "
            f"`spacy-hmm-tagger download en model-en` (or de). To train on your own tagged "
            f"examples, call `nlp.initialize(lambda: examples)`."
        )


def gold_sentences(example: Example, name: str, splitter: Splitter | None = None) -> list[Sentence]:
    if not isinstance(example, Example):
        raise TaggerError(
            f"'{name}' trains on spaCy Example objects, but got a {type(example).__name__}."
        )
    return sentences_of(example.reference, splitter)


def _is_placeholder(sentences: list[Sentence]) -> bool:
    """`nlp.initialize()` without examples passes this one document."""
    return [(s.words, any(s.tags)) for s in sentences] == [(["x", "y", "z"], False)]


def _check_update(examples: Iterable[Example], seen: set[int] | None, name: str) -> bool:
    """Complain about tagged examples that the component has not learnt. True if it warned."""
    for example in examples:
        if not example.reference.has_annotation("TAG"):
            continue
        if seen is None:
            raise TaggerError(
                f"'{name}' learns in `initialize`, not in `update`, so these examples would not "
                f"change it. To keep it as it is, list it in [training] frozen_components, or pass "
                f"exclude=['{name}'] to `nlp.update`. To train it anew, use `factory` instead of "
                f"`source`, or call `nlp.initialize` with all examples. To add text to an "
                f"hmm_tagger, call its `learn` method."
            )
        if _fingerprint(example) not in seen:
            warnings.warn(
                f"'{name}' learns only in `initialize`, and `update` got tagged examples that "
                f"`initialize` did not. Unless they are augmented copies, pass all examples to "
                f"`nlp.initialize`.",
                TaggerWarning,
                stacklevel=4,
            )
            return True
    return False


def _fingerprint(example: Example) -> int:
    return hash(example.reference.to_array(["ORTH", "TAG"]).tobytes())
