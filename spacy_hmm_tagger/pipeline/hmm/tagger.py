"""The `hmm_tagger` component."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.language import Language
from spacy.training import Example
from spacy.vocab import Vocab

from ...errors import TaggerError, TaggerWarning, check_choice
from ...files.reading import read_lines, source_name
from ...files.writing import atomic_file
from ...hmm.counts import Counts
from ...hmm.formats.arpa_reader import read_arpa
from ...hmm.formats.arpa_writer import arpa_lines, left_out
from ...hmm.formats.state import model_from_state, model_state
from ...hmm.model import Model
from ...hmm.search.decoder import BestPath, Text, lattices, tag_sentences
from ...hmm.second_look import training
from ...hmm.second_look.folds import FOLDS, held_out
from ...hmm.second_look.model import SecondLook
from ...hmm.settings import Beam, Settings
from ...hmm.unknown.word_classes import WordClasses, load_word_classes
from ...text.sentence import Sentence
from ..arrays.batch import Annotations, Batch
from ..arrays.word_cache import WordCache
from ..arrays.words import NO_TAG, Posteriors, Tagging, WordArrays
from ..base import BaseTagger
from ..examples import gold_sentences
from ..extensions import is_ours, require_ours
from ..factories import Scorer
from ..training_corpus import TrainingCorpus
from ..universal import PosCounts
from .confidence import (
    GUESSED,
    N_BEST,
    PROBABILITIES,
    note_n_best,
    note_probabilities,
)
from .new_text import in_tagset
from .word_table import HmmWords

_PREPARED_WORDS = 20_000


class HmmTagger(BaseTagger):
    """The options below may be changed at any time. The other settings need training."""

    KIND = "hmm_tagger"
    FORMAT_VERSION = 2

    NOT_PICKLED = (*BaseTagger.NOT_PICKLED, "_held_out")

    second_look: bool | None = None  # None is on, except for the textbook model
    beam_threshold: float | str | None = "auto"
    beam_limit: int | None = None
    probabilities: bool = False
    n_best: int = 0
    sentence_starts: bool = False

    def __init__(
        self, vocab: Vocab, name: str, settings: Settings, *, overwrite: bool, scorer: Scorer | None
    ) -> None:
        self._settings = settings
        self._model: Model | None = None
        self._look: SecondLook | None = None
        # What `cross_validate` would find for the sample that `fit` learnt from, and its key.
        self._held_out: tuple[int, NDArray[np.int32]] | None = None
        super().__init__(vocab, name, overwrite=overwrite, scorer=scorer)

    @property
    def labels(self) -> tuple[str, ...]:
        return self._model.labels if self._model else ()

    @property
    def tag_dictionary(self) -> Mapping[str, tuple[str, ...]]:
        return MappingProxyType(self._model.tag_dictionary if self._model else {})

    @property
    def word_classes(self) -> str | None:
        """A short description of the word classes in the model, if it has any."""
        return self._classes.description if self._classes else None

    @property
    def _classes(self) -> WordClasses | None:
        return self._model.word_classes if self._model else None

    @property
    def _finds_sentences(self) -> bool:
        """Whether it finds boundaries better than the rule: no textbook or version 1 model does."""
        return self._trained.version > 1 and self._trained.boundary_odds is not None

    @property
    def _trained(self) -> Model:
        self._require_labels()
        assert self._model is not None
        return self._model

    def _check_options(self) -> None:
        self._beam(Beam())
        if self.n_best < 0:
            raise TaggerError(f"n_best = {self.n_best} is not valid. Choose 0 or more.")

    def _beam(self, automatic: Beam) -> Beam:
        if self.beam_threshold == "auto" and self.beam_limit is None:
            return automatic
        if not isinstance(self.beam_threshold, str):
            return Beam(self.beam_threshold, self.beam_limit)
        if self.beam_threshold != "auto":
            raise TaggerError(
                f"beam_threshold = {self.beam_threshold!r} is not valid. Choose 'auto', a number "
                f"of 1 or more, or null for no pruning."
            )
        return Beam(automatic.threshold, self.beam_limit)

    # Learning

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        arpa: str | Path | None = None,
        lexicon: str | Path | dict[str, list[str]] | None = None,
        word_classes: str | Path | None = None,
    ) -> None:
        """Learn from all the examples, or else take the model in the file `arpa`."""
        if arpa is not None:
            self.load_arpa(arpa)
            self._has_warned = True  # the examples are for other components
        elif (sentences := self._training_sentences(get_examples, nlp)) is not None:
            self.fit(sentences, word_classes=word_classes)
        self._require_labels()
        if lexicon is not None:
            self.add_lexicon(lexicon)

    def fit(
        self,
        sentences: Iterable[Sentence],
        *,
        nlp: Language | None = None,
        word_classes: str | Path | WordClasses | None = None,
        sample: Sequence[Sentence] | None = None,
    ) -> None:
        """The second look learns from `sample`, which must be a part of the sentences."""
        if not isinstance(word_classes, WordClasses):
            word_classes = load_word_classes(word_classes, self.vocab.lang)
        corpus = TrainingCorpus(sentences, self.name)
        counts = self._counts_of(corpus, self._settings)
        model = Model.estimate(counts, self._settings, word_classes)
        look = found = None
        if self._settings.lexical if self.second_look is None else self.second_look:
            sample = sample or corpus.sample.sentences
            text = held_out(model, sample, FOLDS, self._beam(model.beam), {})
            look, tags = training.train(model, text)
            found = _fingerprint(sample), tags
        with self._lock:
            self._set_model(model, look, corpus.pos_counts())
            self._held_out = found

    def learn(self, examples: Iterable[Example | Sentence]) -> None:
        """Add tagged text. The HMM becomes that of both corpora; the second look stays."""
        sentences = (
            sentence
            for item in examples
            for sentence in (
                [item] if isinstance(item, Sentence) else gold_sentences(item, self.name)
            )
        )
        with self._lock:  # or two threads would each add to the same old counts
            if self._model is None:
                return self.fit(sentences)
            counts, settings = self._model.counts, self._model.settings
            if counts is None:
                raise TaggerError(
                    f"'{self.name}' was read from ARPA text, which has no tag counts to add to. "
                    f"Train a new model on all the text."
                )
            corpus = TrainingCorpus(in_tagset(sentences, self.labels, self.name), self.name)
            counts += self._counts_of(corpus, settings)
            model = Model.estimate(counts, settings, self._classes)
            self._set_model(model, self._look, corpus.pos_counts(self._pos_counts))

    @staticmethod
    def _counts_of(corpus: TrainingCorpus, settings: Settings) -> Counts:
        parts = (Counts.of(batch, lexical=settings.lexical) for batch in corpus.batches())
        return Counts.total(parts)

    def _set_model(self, model: Model, look: SecondLook | None, pos_counts: PosCounts) -> None:
        with self._lock:
            self._model, self._look, self._pos_counts = model, look, pos_counts
            self._held_out = None
            # A lexicon outlives training, as far as its tags do.
            kept = {
                w: tuple(t for t in tags if t in model.labels) for w, tags in self._lexicon.items()
            }
            self._lexicon = {word: tags for word, tags in kept.items() if tags}
            self._model_changed()
            self._prepare()

    def cross_validate(self, sentences: Sequence[Sentence], folds: int = FOLDS) -> list[list[str]]:
        """For each sentence, the tags from a model like this one that has not seen it."""
        model, beam = self._trained, self._beam(self._trained.beam)
        if not (model.counts and any(any(sentence.tags) for sentence in sentences)):
            return tag_sentences(model, [s.words for s in sentences], beam, self._lexicon)
        is_usual = folds == FOLDS and not self._lexicon and self.second_look is not False
        if is_usual and self._held_out and self._held_out[0] == _fingerprint(sentences):
            numbers = self._held_out[1]
        else:
            model = Model.train(sentences, model.settings, model.word_classes)
            text = held_out(model, sentences, folds, beam, self._lexicon)
            looks = self._look and self.second_look is not False
            numbers = training.train(model, text).tags if looks else text.path.tags
        tags = iter([model.labels[number] for number in numbers.tolist()])
        return [list(islice(tags, len(sentence))) for sentence in sentences]

    # Reading the model

    def transition_probability(
        self, tag: str | None, given: str | Sequence[str | None] | None
    ) -> float:
        """P(tag | the one or two tags before it). None is the sentence boundary."""
        history = [given] if given is None or isinstance(given, str) else list(given)
        if len(history) not in (1, 2):
            raise TaggerError(f"Give one or two tags as the history, not {len(history)}.")
        transitions = self._trained.transitions
        numbers = [self._tag_number(item) for item in history]
        row = transitions.after(*numbers) if len(numbers) == 2 else transitions.bigrams[numbers[0]]
        return float(row[self._tag_number(tag)])

    def emission_probability(self, word: str, given: str) -> float:
        """P(word | tag)."""
        probabilities = self._trained.emission_probabilities(word)
        check_choice("tag", given, self.labels)
        return float(probabilities[self._tag_number(given)])

    def _tag_number(self, tag: str | None) -> int:
        check_choice("tag", tag, (*self.labels, None))
        return len(self.labels) if tag is None else self.labels.index(tag)

    def export_arpa(self, path: str | os.PathLike[str]) -> None:
        model = self._trained
        with atomic_file(path) as file:
            lines = arpa_lines(
                model, self._beam(Beam(1000) if model.context else model.beam), self._lexicon
            )
            file.writelines(f"{line}\n" for line in lines)
        if parts := left_out(model) + ["the second look"] * bool(self._look):
            warnings.warn(
                f"{path} holds only the first-order tables. Left out: {' and '.join(parts)}. "
                f"For a model that comes back whole, train with order 1 and without `lexical`.",
                TaggerWarning,
                stacklevel=2,
            )

    def load_arpa(self, path: str | os.PathLike[str], *, encoding: str | None = None) -> None:
        model, lexicon = read_arpa(read_lines(path, encoding=encoding), source_name(path))
        with self._lock:
            self._set_model(model, None, {})
            self.add_lexicon(lexicon)

    # Tagging

    def _new_word_table(self) -> HmmWords:
        return HmmWords(self._trained, self._look, self._lexicon)

    def _prepare(self) -> None:
        """With the commonest words in it, so that the first text is not the slowest by far."""
        cache, counts = self._new_cache(), self._trained.word_counts
        # With smoothed emissions every word has every tag, which is too much to do in advance.
        if counts and not self._trained.emissions.backoff.any():
            commonest = np.argsort(-counts.totals, kind="stable")[:_PREPARED_WORDS]
            cache.add([counts.words[number] for number in commonest.tolist()])
            cache.table.prepare()
        self._cache = cache

    def _text(self, words: WordArrays) -> Text:
        return Text(words.rows, words.starts, None if self.overwrite else words.tags, words.spaces)

    def _search(self, text: Text, cache: WordCache, posteriors: bool) -> BestPath:
        beam, looks = self._beam(cache.table.entries.model.beam), self.second_look is not False
        path: BestPath = cache.table.tag(text, beam, second_look=looks, posteriors=posteriors)
        if path.impossible:
            self._warn_of_impossible([cache.words[row] for row in text.words[path.impossible]])
        if text.given is not None:
            np.copyto(path.tags, text.given, where=text.given != NO_TAG)
        return path

    def _tag(self, words: WordArrays, cache: WordCache, *, posteriors: bool = False) -> Tagging:
        path = self._search(self._text(words), cache, posteriors)
        shares = Posteriors(*path.posteriors) if posteriors and path.posteriors else None
        return Tagging(path.tags, path.starts, shares)

    def _tag_batch(self, batch: Batch) -> Annotations:
        text = self._text(batch.words)
        path = self._search(text, batch.cache, self.probabilities)
        annotations = self._annotations(batch, path.tags)
        if self.sentence_starts:
            batch.mark_sentences(annotations, path.starts)
        else:
            annotations.found_starts = batch.found_starts(path.starts)
        if batch.stored:
            batch.forget(annotations, N_BEST, *filter(is_ours, (PROBABILITIES, GUESSED)))
        entries = batch.cache.table.entries
        if self.probabilities:
            require_ours(PROBABILITIES, GUESSED)
            note_probabilities(batch, annotations, entries, path)
        if self.n_best > 0:
            beam = self._beam(entries.model.beam).widened()
            sentences = lattices(entries, text, path, beam)
            note_n_best(batch, annotations, self.labels, sentences, self.n_best)
        return annotations

    def _warn_of_impossible(self, words: list[str]) -> None:
        others = f" (one of {len(words):,} such places)" if len(words) > 1 else ""
        within = " within beam_limit" if self.beam_limit else ""
        warnings.warn(
            f"'{self.name}' found no path{within} with a probability above 0 at "
            f"{words[0][:40]!r}{others}, and chose the tags that take the "
            f"fewest impossible steps. Smoothing and a method for unknown words avoid this.",
            TaggerWarning,
            stacklevel=2,
        )

    # Saving

    def _model_state(self) -> Any:
        look = self._look.state() if self._look else None
        return model_state(self._model) | {"second_look": look} if self._model else None

    def _load_model_state(self, state: Any) -> None:
        self._model = model = None if state is None else model_from_state(state)
        self._look = self._held_out = None
        if model and model.counts:
            if (look := state.get("second_look")) is not None:
                self._look = SecondLook.from_state(look)
            if self._settings not in (model.settings, Settings()):
                warnings.warn(
                    f"'{self.name}' was trained with {model.settings}, and keeps these. The other "
                    f"settings in its config apply when it is trained again.",
                    TaggerWarning,
                    stacklevel=2,
                )
            else:
                self._settings = model.settings


def _fingerprint(sentences: Sequence[Sentence]) -> int:
    return hash(tuple((*sentence.words, *sentence.tags) for sentence in sentences))
