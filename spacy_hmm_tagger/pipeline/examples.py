"""Training data from spaCy's examples, and guards against the ways it can arrive incomplete."""

import warnings
from collections.abc import Iterable

from spacy.language import Language
from spacy.training import Example

from ..corpus.docs import sentences_of
from ..errors import TaggerError, TaggerWarning
from ..text.sentence import Sentence

_STREAMED_SAMPLE = 100  # all that `spacy train` passes to `initialize` when max_epochs = -1


class TrainingData:
    """The examples that a component was initialized with."""

    def __init__(self, examples: Iterable[Example], name: str, nlp: Language | None) -> None:
        self.sentences: list[Sentence] = []
        self.fingerprints: set[int] = set()
        count = 0
        for example in examples:
            count += 1
            self.sentences += gold_sentences(example, name)
            self.fingerprints.add(_fingerprint(example))
        # `nlp.initialize()` without examples passes this one document.
        self.is_placeholder = [(s.words, any(s.tags)) for s in self.sentences] == [
            (["x", "y", "z"], False)
        ]
        if count == _STREAMED_SAMPLE and nlp and nlp.config["training"]["max_epochs"] == -1:
            raise TaggerError(
                f"'{name}' learns from the whole corpus at once, but with max_epochs = -1 spaCy "
                f"shows it only {_STREAMED_SAMPLE} documents. Set [training] max_epochs to 0 or "
                f"more, or train '{name}' on its own, source it and list it in frozen_components."
            )


def gold_sentences(example: Example, name: str) -> list[Sentence]:
    if not isinstance(example, Example):
        raise TaggerError(
            f"'{name}' trains on spaCy Example objects, but got a {type(example).__name__}."
        )
    return sentences_of(example.reference)


def check_update(examples: Iterable[Example], seen: set[int] | None, name: str) -> bool:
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
