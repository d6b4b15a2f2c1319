"""The earlier component whose tags a Brill tagger corrects."""

import zlib
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from spacy.language import Language

from ...corpus.docs import make_doc, sentences_of
from ...errors import TaggerError
from ...text.sentence import Sentence
from ...text.spelling import normalize
from ..base import BaseTagger

_SENTENCES_PER_DOC = 10


class StartComponent:
    def __init__(self, nlp: Language, name: str, corrector: str) -> None:
        self.name = name
        self._nlp = nlp
        self._corrector = corrector

    @property
    def pipe(self) -> Any:
        return dict(self._nlp.components)[self.name]

    @property
    def own_tagger(self) -> BaseTagger | None:
        pipe = self.pipe
        return pipe if isinstance(pipe, BaseTagger) else None

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(getattr(self.pipe, "labels", ()))

    def check_order(self) -> None:
        names = self._nlp.component_names
        if self._corrector in names and names.index(self.name) >= names.index(self._corrector):
            raise TaggerError(
                f"'{self._corrector}' corrects the tags of '{self.name}', so it must come after "
                f"'{self.name}' in the pipeline."
            )

    def held_out_tags(self, sentences: Sequence[Sentence], folds: int) -> list[list[str]]:
        """The tags that the component would give these sentences if it had never seen them."""
        tagger = self.own_tagger
        if tagger and hasattr(tagger, "cross_validate") and _has_seen(tagger, sentences):
            return tagger.cross_validate(sentences, folds)
        try:
            tags = self._run(sentences)
        except Exception as error:  # An untrained network fails in many ways.
            raise self._untrained(f"failed ({type(error).__name__}: {error})") from error
        if list(map(len, tags)) != list(map(len, sentences)):
            raise TaggerError(
                f"'{self._corrector}' cannot learn: '{self.name}' changes the tokens."
            )
        found = {tag for sentence in tags for tag in sentence}
        if found == {""}:
            raise self._untrained("set no tags")
        if len(found) == 1 < len(self.labels) and _is_trainable(self.pipe):
            raise self._untrained(f"tagged every word {found.pop()}")
        return tags

    def weights_checksum(self) -> int:
        models = (pipe.model for pipe in self._needed_pipes() if _is_trainable(pipe))
        return zlib.crc32(b"".join(model.to_bytes() for model in models))

    def _run(self, sentences: Sequence[Sentence]) -> list[list[str]]:
        size = _SENTENCES_PER_DOC
        groups = (sentences[first : first + size] for first in range(0, len(sentences), size))
        docs: Any = (make_doc(self._nlp.vocab, group, tagged=False) for group in groups)
        for pipe in self._needed_pipes():
            docs = pipe.pipe(docs, batch_size=32) if hasattr(pipe, "pipe") else map(pipe, docs)
        return [sentence.tags for doc in docs for sentence in sentences_of(doc)]

    def _needed_pipes(self) -> list[Any]:
        """Disabled ones count too, since that is how spaCy freezes them during `initialize`."""
        needed: dict[str, Any] = {self.name: self.pipe}
        earlier = self._nlp.components[: self._nlp.component_names.index(self.name)]
        for name, pipe in reversed(earlier):
            meta = self._nlp.get_pipe_meta(name)
            feeds_needed = not needed.keys().isdisjoint(getattr(pipe, "listening_components", ()))
            is_plain = not (_is_trainable(pipe) or meta.retokenizes)
            if feeds_needed or is_plain or "token.tag" in meta.assigns:
                needed[name] = pipe
        return list(reversed(needed.values()))

    def _untrained(self, symptom: str) -> TaggerError:
        return TaggerError(
            f"'{self._corrector}' learns from the errors of '{self.name}', which {symptom}. "
            f"{self.advice}"
        )

    @property
    def advice(self) -> str:
        return (
            f"Train '{self.name}' first, in a run of its own. Then source it (and its tok2vec) and "
            f"list it in [training] frozen_components; in Python, call "
            f"`nlp.get_pipe('{self._corrector}').initialize(get_examples)`, since `nlp.initialize` "
            f"resets every component."
        )


def tagger_before(nlp: Language, corrector: BaseTagger) -> str | None:
    """The nearest earlier component that tags every word, which one with labels does."""
    earlier = list(takewhile(lambda entry: entry[1] is not corrector, nlp.components))
    for name, pipe in reversed(earlier):
        if "token.tag" in nlp.get_pipe_meta(name).assigns and hasattr(pipe, "labels"):
            return name
    return None


def _is_trainable(pipe: Any) -> bool:
    return bool(getattr(pipe, "is_trainable", False)) and hasattr(getattr(pipe, "model", 0), "walk")


def _has_seen(tagger: BaseTagger, sentences: Sequence[Sentence]) -> bool:
    dictionary = tagger.tag_dictionary
    pairs = {pair for s in sentences for pair in zip(s.words, s.tags, strict=True) if pair[1]}
    return all(tag in dictionary.get(normalize(word), ()) for word, tag in pairs)
