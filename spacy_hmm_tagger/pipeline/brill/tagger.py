"""The `brill_tagger` component."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ...brill.features import TagDictionary
from ...brill.model import BrillModel, StartTags
from ...brill.rule_text import RuleSource, as_rules, format_rule_list, load_rule_list
from ...brill.rules import Rule, RuleList
from ...brill.tagger import Tagger
from ...brill.training import UNIGRAM, Settings, train
from ...errors import TaggerError, TaggerWarning
from ...evaluation.scoring import SCORE_WEIGHTS
from ...files.saved import require
from ...files.writing import atomic_file
from ...text.lexicon import Lexicon
from ...text.sentence import Sentence
from ..arrays import presets
from ..arrays.batch import NO_TAG, Annotations, Batch
from ..base import BaseTagger, Scorer
from .start import StartComponent
from .trace import note_trace


@Language.factory(
    "brill_tagger",
    assigns=["token.tag", "token.pos"],
    default_config={
        "start": UNIGRAM,
        **asdict(Settings()),
        "overwrite": False,
        "trace": False,
        "scorer": {"@scorers": "spacy_hmm_tagger.tagger_scorer.v1"},
    },
    default_score_weights=SCORE_WEIGHTS,
)
def make_brill_tagger(
    nlp: Language,
    name: str,
    start: str,
    templates: str | list[str],
    unknown_templates: str | list[str],
    min_gain: int | None,
    min_precision: float | None,
    max_rules: int,
    changes: str,
    valid_tags: bool,
    folds: int,
    overwrite: bool,
    trace: bool,
    scorer: Scorer | None,
) -> "BrillTagger":
    settings = Settings(
        templates, unknown_templates, min_gain, min_precision, max_rules, changes, valid_tags, folds
    )
    return BrillTagger(nlp, name, start, settings, overwrite=overwrite, trace=trace, scorer=scorer)


class BrillTagger(BaseTagger):
    """Set `trace` to have `token._.tag_rules` list the rules that changed each token."""

    KIND = "brill_tagger"
    FORMAT_VERSION = 1

    def __init__(
        self,
        nlp: Language,
        name: str,
        start: str,
        settings: Settings,
        *,
        overwrite: bool,
        trace: bool,
        scorer: Scorer | None,
    ) -> None:
        self.start = start
        self.trace = trace
        self._nlp = nlp
        self._settings = settings
        self._model = BrillModel()
        self._start_lexicon: Lexicon = {}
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
    def _start_component(self) -> StartComponent:
        return StartComponent(self._nlp, self.start, self.name)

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
        if self.start == UNIGRAM:
            raise TaggerError(
                f"'{self.name}' has no tags for its rules to start from. Train it first, or add it "
                f"after a tagger, with that component's name as `start`."
            )
        if not self._starts_from_component(rules.tags):
            return BrillModel((self.start,), start=StartTags(self.start, self.start, False))
        start = self._start_component
        labels = tuple(getattr(start.pipe, "labels", ()))
        if tagger := start.own_tagger:
            self._pos_counts = tagger._pos_counts
            return BrillModel(labels, TagDictionary(dict(tagger.tag_dictionary)))
        return BrillModel(labels)

    def _starts_from_component(self, tags: set[str]) -> bool:
        """A name that is neither a component nor a tag is more likely a slip than a constant."""
        if self.start == UNIGRAM:
            return False
        if self.start in self._nlp.component_names:
            self._start_component.check_order()
            return True
        if self.start in tags:
            return False
        others = ", ".join(repr(name) for name in self._nlp.component_names if name != self.name)
        raise TaggerError(
            f"start = {self.start!r} is not valid. Choose {UNIGRAM!r}, a tag that the corpus or "
            f"the rules use, or the name of an earlier component ({others or 'there is none'})."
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
        self._nlp = nlp or self._nlp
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
        self._nlp = nlp or self._nlp
        sentences = list(sentences)
        self._require_tags(sentences)
        self._fit(sentences, self._settings)

    def _fit(self, sentences: Sequence[Sentence], settings: Settings) -> None:
        start: str | list[list[str]] = self.start
        labels: Iterable[str] = ()
        checksum = 0
        if self._starts_from_component({tag for sentence in sentences for tag in sentence.tags}):
            component = self._start_component
            labels = getattr(component.pipe, "labels", ())
            start = [sentence.tags for sentence in sentences]
            if settings.max_rules:
                start = component.held_out_tags(sentences, settings.folds)
                checksum = component.weights_checksum()
        model = train(sentences, start, settings)
        with self._lock:
            all_labels = set(model.labels).union(labels, *self._lexicon.values())
            self._model = replace(model, labels=tuple(sorted(all_labels)))
            self._start_checksum, self._updates = checksum, 0
            self._learn_universal_tags(sentences)
            self._model_changed()

    def update(
        self, examples: Iterable[Example], *, losses: dict[str, float] | None = None, **_: Any
    ) -> dict[str, float]:
        self._updates += 1
        start, checksum = self._start_component, self._start_checksum
        # By the second step, a network that is being trained has changed.
        if self._updates == 2 and checksum and checksum != start.weights_checksum():
            raise TaggerError(
                f"'{self.name}' learnt to correct '{self.start}' as it was before this run, but "
                f"'{self.start}' is being trained too. {start.advice}"
            )
        return super().update(examples, losses=losses)

    # Tagging

    def predict(self, docs: Iterable[Doc]) -> Annotations:
        tagger = self._start_tagger
        with self._lock:
            if tagger and tagger._lexicon is not self._start_lexicon:
                self._cache = None
            return super().predict(docs)

    @property
    def _start_tagger(self) -> BaseTagger | None:
        return None if self._model.start else self._start_component.lexicon_source(self)

    def _new_word_table(self) -> Tagger:
        if tagger := self._start_tagger:
            self._start_lexicon = tagger._lexicon
        return Tagger(self._model, {**self._start_lexicon, **self._lexicon})

    def _tag(self, batch: Batch, table: Tagger) -> Annotations:
        stands_alone = self._model.start is not None
        if not stands_alone and len(batch) and not batch.has_tags:
            self._check_start_may_set_no_tags()
        if self.overwrite:
            fixed = np.zeros(len(batch), dtype=bool)
        else:
            fixed = batch.tags != NO_TAG if stands_alone else presets.noted_presets(batch)
        documents: list[int] = []
        if table.needs_documents:
            documents = [int(batch.word_numbers(n, [0])[0]) for n in range(1, len(batch.docs))]
        tags, changes = table.tag(
            batch.words, batch.guess_starts(), batch.tags, fixed, documents, trace=self.trace
        )
        annotations = self._annotations(batch, tags)
        if stands_alone:
            presets.note_presets(batch, annotations, kept=not self.overwrite)
        note_trace(batch, annotations, changes if self.trace else None)
        return annotations

    def _check_start_may_set_no_tags(self) -> None:
        """Only a component without labels, such as an attribute ruler, may tag nothing."""
        labels = getattr(self._start_component.pipe, "labels", ())
        if labels or self.start not in self._nlp.pipe_names:
            raise TaggerError(
                f"'{self.name}' corrects the tags of '{self.start}', but the text has none. "
                f"Run '{self.start}' before it, or disable both."
            )

    # Saving

    def _model_state(self) -> Any:
        return {"start_name": self.start, **self._model.state()}

    def _load_model_state(self, state: Any) -> None:
        model = BrillModel.from_state(state)
        require(isinstance(state["start_name"], str), "no start")
        # The start belongs to the model, unless the config follows a renamed component.
        if model.labels and (model.start or self.start not in self._nlp.component_names):
            self.start = state["start_name"]
        self._model = model
        self._start_checksum = 0
