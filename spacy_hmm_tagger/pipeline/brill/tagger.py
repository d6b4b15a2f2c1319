"""The `brill_tagger` component."""

import os
import warnings
import weakref
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.training import Example

from ...brill.features import TagDictionary
from ...brill.model import BrillModel, StartTags
from ...brill.rule_text import RuleSource, as_rules, format_rule_list, load_rule_list
from ...brill.rules import Rule, RuleList
from ...brill.settings import UNIGRAM, Settings
from ...brill.tagger import Tagger
from ...brill.training import train
from ...errors import TaggerError, TaggerWarning
from ...files.saved import require
from ...files.writing import atomic_file
from ...text.boundaries import after_every_stop
from ...text.sampling import SAMPLE_TOKENS
from ...text.sentence import Sentence
from ..arrays.batch import Annotations, Batch
from ..arrays.notes import read_notes
from ..arrays.word_cache import WordCache
from ..arrays.words import NO_TAG, Tagging, WordArrays
from ..base import BaseTagger
from ..extensions import is_ours, require_ours
from ..factories import Scorer
from ..training_corpus import TrainingCorpus
from .start import StartComponent, tagger_before
from .trace import TAG_RULES, note_trace

# Rules alone are the whole model, so they learn from more text than rules that correct one.
_SAMPLE_TOKENS_ALONE = 1_000_000


class BrillTagger(BaseTagger):
    """Set `trace` to have `token._.tag_rules` list the rules that changed each token."""

    KIND = "brill_tagger"
    FORMAT_VERSION = 2
    NOT_PICKLED = (*BaseTagger.NOT_PICKLED, "_home", "_untrained_home")

    def __init__(
        self,
        nlp: Language,
        name: str,
        start: str | None,
        settings: Settings,
        *,
        overwrite: bool,
        trace: bool,
        scorer: Scorer | None,
    ) -> None:
        self.start = start
        self.trace = trace
        # For learning only, since the component is never told when it moves to another pipeline.
        # Once it has a model, it no longer keeps that pipeline alive.
        self._home: weakref.ref[Language] | None = weakref.ref(nlp)
        self._untrained_home: Language | None = nlp
        self._settings = settings
        self._model = BrillModel()
        self._start_tags_all = False  # unlike an attribute ruler, say
        self._start_checksum = 0  # of the network whose errors were learnt, if any
        self._updates = 0
        super().__init__(nlp.vocab, name, overwrite=overwrite, scorer=scorer)

    @property
    def labels(self) -> tuple[str, ...]:
        return self._model.labels

    @property
    def tag_dictionary(self) -> Mapping[str, tuple[str, ...]]:
        return MappingProxyType(self._model.dictionary.tags)

    @property
    def _corrects(self) -> bool:
        return self._model.start is None

    @property
    def _nlp(self) -> Language | None:
        return None if self._home is None else self._home()

    @property
    def _component_names(self) -> list[str]:
        return [] if (nlp := self._nlp) is None else nlp.component_names

    def _start_component(self) -> StartComponent | None:
        nlp = self._nlp
        if nlp is None or self.start == UNIGRAM or self.start not in nlp.component_names:
            return None
        return StartComponent(nlp, self.start, self.name)

    def _settle_start(self) -> str:
        """Without a `start`, rules that keep the tags they find correct the tagger before them."""
        nlp = self._nlp
        earlier = None if nlp is None or self.overwrite else tagger_before(nlp, self)
        if self.start is None:
            self.start = earlier or UNIGRAM
        elif earlier and not self._start_component():
            warnings.warn(
                f"'{self.name}' starts from {self.start!r} and keeps the tags that '{earlier}' "
                f"sets, so its rules will change nothing. Set start = {earlier!r}.",
                TaggerWarning,
                stacklevel=4,
            )
        if component := self._start_component():
            component.check_order()
            self._start_tags_all = bool(component.labels)
        return self.start

    # Rules

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The contextual rules, in order. Assign rules, or their text, to replace them."""
        return self._model.rules.contextual

    @rules.setter
    def rules(self, rules: Iterable[Rule | str]) -> None:
        self._set_rules(replace(self._model.rules, contextual=as_rules(rules)))

    @property
    def unknown_rules(self) -> tuple[Rule, ...]:
        """The rules for unknown words, which run first."""
        return self._model.rules.unknown

    @unknown_rules.setter
    def unknown_rules(self, rules: Iterable[Rule | str]) -> None:
        self._set_rules(replace(self._model.rules, unknown=as_rules(rules)))

    def load_rules(self, source: RuleSource, *, encoding: str | None = None) -> None:
        """Replace all rules by those in a file, or in a list of lines."""
        self._set_rules(load_rule_list(source, self._settings.changes, encoding))

    def export_rules(self, path: str | os.PathLike[str]) -> None:
        self._require_labels()
        with atomic_file(path) as file:
            file.writelines(f"{line}\n" for line in format_rule_list(self._model.rules))

    def _set_rules(self, rules: RuleList) -> None:
        with self._lock:
            model = self._model if self.labels else self._untrained_model(rules)
            if doubt := model.doubt_about(rules):
                warnings.warn(f"'{self.name}': {doubt}", TaggerWarning, stacklevel=3)
            self._model = model.with_rules(rules)
            self._model_changed()

    def _untrained_model(self, rules: RuleList) -> BrillModel:
        start = self._settle_start()
        if start == UNIGRAM:
            raise TaggerError(
                f"'{self.name}' has no tags for its rules to start from. Train it first, or add it "
                f"after a tagger, with that component's name as `start`."
            )
        component = self._start_component()
        if component is None:
            self._check_constant_start(rules.tags)
            return BrillModel((start,), start=StartTags(start, start, False))
        if tagger := component.own_tagger:
            self._pos_counts = tagger._pos_counts
            return BrillModel(component.labels, TagDictionary(dict(tagger.tag_dictionary)))
        return BrillModel(component.labels)

    def _check_constant_start(self, tags: Collection[str]) -> None:
        """A name that is neither a component nor a tag is more likely a slip than a constant."""
        if self.start == UNIGRAM or self.start in tags:
            return
        others = ", ".join(repr(name) for name in self._component_names if name != self.name)
        raise TaggerError(
            f"start = {self.start!r} is not valid. Choose {UNIGRAM!r}, a tag that the corpus or "
            f"the rules use, or the name of an earlier component ({others or 'there is none'})."
            + (" To use one, pass its pipeline as `nlp`." if self._nlp is None else "")
        )

    # Learning

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        rules: str | Path | list[str] | None = None,
        lexicon: str | Path | dict[str, list[str]] | None = None,
    ) -> None:
        """Learn rules from the examples, or take the given ones and learn only the words."""
        self._home = self._home if nlp is None else weakref.ref(nlp)
        given = None if rules is None else load_rule_list(rules, self._settings.changes)
        sentences = None
        if given is None or any(eg.reference.has_annotation("TAG") for eg in get_examples()):
            sentences = self._training_sentences(get_examples, nlp)
        if sentences is not None:
            words_only = replace(self._settings, max_rules=0)
            self._fit(sentences, self._settings if given is None else words_only)
        if given is not None:
            self._set_rules(given)
        self._require_labels()
        if lexicon is not None:
            self.add_lexicon(lexicon)

    def fit(self, sentences: Iterable[Sentence], *, nlp: Language | None = None) -> None:
        self._home = self._home if nlp is None else weakref.ref(nlp)
        self._fit(sentences, self._settings)

    def _fit(self, sentences: Iterable[Sentence], settings: Settings) -> None:
        start: str | list[list[str]] = self._settle_start()
        component = self._start_component()
        size = SAMPLE_TOKENS if component else _SAMPLE_TOKENS_ALONE
        corpus = TrainingCorpus(sentences, self.name, size)
        corpus.read()
        sample, counts = corpus.sample.sentences, corpus.word_tag_counts()
        checksum = 0
        if component is None:
            self._check_constant_start({tag for _, tag in counts})
        elif settings.max_rules:
            start = component.held_out_tags(sample, settings.folds)
            checksum = component.weights_checksum()
        else:
            start = [sentence.tags for sentence in sample]
        model = train(sample, counts, start, settings)
        with self._lock:
            labels = {*model.labels, *(component.labels if component else ())}
            labels = labels.union(*self._lexicon.values())
            self._model = replace(model, labels=tuple(sorted(labels)))
            self._start_checksum, self._updates = checksum, 0
            self._pos_counts = corpus.pos_counts()
            self._model_changed()

    def update(
        self, examples: Iterable[Example], *, losses: dict[str, float] | None = None, **_: Any
    ) -> dict[str, float]:
        self._updates += 1
        start, checksum = self._start_component(), self._start_checksum
        # By the second step, a network that is being trained has changed.
        if self._updates == 2 and start and checksum and checksum != start.weights_checksum():
            raise TaggerError(
                f"'{self.name}' learnt to correct '{self.start}' as it was before this run, but "
                f"'{self.start}' is being trained too. {start.advice}"
            )
        return super().update(examples, losses=losses)

    # Tagging

    def _model_changed(self) -> None:
        super()._model_changed()
        if self.labels:
            self._untrained_home = None

    def _new_word_table(self) -> Tagger:
        return Tagger(self._model, self._lexicon)

    def _tag(self, words: WordArrays, cache: WordCache, *, posteriors: bool = False) -> Tagging:
        return self._apply_rules(words, cache, trace=False)[0]

    def _apply_rules(
        self, words: WordArrays, cache: WordCache, *, trace: bool
    ) -> tuple[Tagging, list[tuple[int, Rule]]]:
        tags = np.full(len(words), NO_TAG, np.int32) if words.tags is None else words.tags
        fixed = words.is_preset if self._model.start is None else tags != NO_TAG
        if self.overwrite:
            fixed = None
        if self._model.cuts_at_every_stop:
            starts = after_every_stop(cache.kinds_of(words.rows), words.spaces, words.starts)
        else:
            starts = cache.sentence_starts(words)
        tags, changes = cache.table.tag(
            words.rows, starts, tags, fixed, words.firsts, words.allowed, trace=trace
        )
        return Tagging(tags, starts), changes

    def _tag_batch(self, batch: Batch) -> Annotations:
        if self._corrects:
            read_notes(batch)
            if batch.words.tags is None and len(batch):
                self._check_start_may_set_no_tags()
        tagging, changes = self._apply_rules(batch.words, batch.cache, trace=self.trace)
        annotations = self._annotations(batch, tagging.tags)
        if self.trace:
            require_ours(TAG_RULES)
            note_trace(batch, annotations, changes)
        elif TAG_RULES in batch.stored and is_ours(TAG_RULES):
            batch.forget(annotations, TAG_RULES)
        return annotations

    def _check_start_may_set_no_tags(self) -> None:
        """Only a component without labels, such as an attribute ruler, may tag nothing."""
        nlp = self._nlp
        if self._start_tags_all or (nlp is not None and self.start not in nlp.pipe_names):
            raise TaggerError(
                f"'{self.name}' corrects the tags of '{self.start}', but the text has none. "
                f"Run '{self.start}' before it, or disable both."
            )

    # Saving

    def _model_state(self) -> Any:
        return {"start_name": self.start or UNIGRAM, **self._model.state()}

    def _load_model_state(self, state: Any) -> None:
        model = BrillModel.from_state(state)
        require(isinstance(state["start_name"], str), "no start")
        # The start belongs to the model, unless the config follows a renamed component.
        if model.labels and (model.start or self.start not in self._component_names):
            self.start = state["start_name"]
        component = self._start_component()
        self._start_tags_all = bool(component and component.labels)
        self._model = model
        self._start_checksum = 0
