"""The `pattern_extractor` component: relations from tagged text, without a parser."""

import os
import warnings
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ...errors import TaggerError, TaggerWarning
from ...files import saved
from ...patterns.grammar.analysis import Analysis
from ...patterns.language.pattern_file import check_entry, read_patterns
from ...patterns.language.syntax import Pattern, parse_pattern
from ...patterns.matcher import Match, PatternMatcher, noun_phrases
from ...tagsets import PENN, STTS
from ..arrays.notes import sentence_starts_of
from ..arrays.word_cache import MAX_CACHED_WORDS, WordCache
from ..component import Component
from .doc_words import DocWords, Spellings, words_of
from .relations import set_noun_phrases, set_relations

PatternSource = str | os.PathLike[str] | Iterable[Mapping[str, str] | str]
Entries = list[tuple[dict[str, str], Pattern]]
Findings = tuple[list[tuple[int, int, int]], list[Match]]  # a document's noun phrases and matches


class PatternExtractor(Component):
    KIND = "pattern_extractor"
    FORMAT_VERSION = 1
    FILE_NAME = "patterns.msgpack"
    NOT_PICKLED: ClassVar[tuple[str, ...]] = ("_matcher", "_word_types")

    def __init__(self, nlp: Language, name: str = KIND, *, strict: bool = False) -> None:
        super().__init__(nlp.vocab, name)
        self.nlp = nlp
        self._strict = strict
        self._entries: Entries = []
        self._matcher: PatternMatcher | None = None
        self._word_types: tuple[Spellings, WordCache] | None = None

    @property
    def patterns(self) -> list[dict[str, str]]:
        return [dict(entry) for entry, _ in self._entries]

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted({entry["label"] for entry, _ in self._entries}))

    @property
    def slot_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for _, pattern in self._entries for name in pattern.slots))

    def predict(self, docs: Iterable[Doc]) -> list[Findings]:
        matcher = self._compiled()
        return [self._find(doc, matcher) for doc in docs]

    def set_annotations(self, docs: Sequence[Doc], annotations: list[Findings]) -> None:
        for doc, (phrases, matches) in zip(docs, annotations, strict=True):
            set_noun_phrases(doc, phrases)
            set_relations(doc, self.name, matches)

    def add_patterns(self, patterns: PatternSource) -> None:
        """Add entries with a `pattern` and a `label`, or those in a file. All are added or none."""
        self._store(self._parse(patterns, entity_types_of(self.nlp)), replace=False)

    def clear(self) -> None:
        self._store([], replace=True)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
        patterns: str | Path | list[Any] | None = None,
    ) -> None:
        """Patterns given here replace the present ones. Without any, the present ones stay."""
        if patterns is not None:
            self._store(self._parse(patterns, entity_types_of(self.nlp)), replace=True)

    def _find(self, doc: Doc, matcher: PatternMatcher) -> Findings:
        with self._lock:
            if self._word_types is None or len(self._word_types[0]) > MAX_CACHED_WORDS:
                self._word_types = Spellings(), WordCache()
            spellings, cache = self._word_types
            words = DocWords(doc, spellings)
            starts = words.marked_starts or sentence_starts_of(doc, cache)
        self._check(doc, words, matcher)
        is_german = words.tagset is STTS or (words.tagset is not PENN and doc.lang_ == "de")
        in_full = bool(matcher.lemmas or matcher.entity_types)
        phrases: list[tuple[int, int, int]] = []
        matches: list[Match] = []
        for sentence in words.sentences(starts, in_full=in_full):
            analysis = Analysis(sentence, is_german)
            phrases += noun_phrases(analysis)
            matches += matcher.find(analysis)
        return phrases, matches

    def _check(self, doc: Doc, words: DocWords, matcher: PatternMatcher) -> None:
        """A pattern that asks for what the document lacks would find nothing, without a word."""
        words.require_tags(self.name)
        if not self._entries:
            self._warn("has no patterns. Give it some with add_patterns or in [initialize].")
        if matcher.fine_tags and words.has_only_universal_tags:
            self._warn(
                f"has patterns with fine tags, such as {matcher.fine_tags[0]}, but the document "
                "has only universal ones. Each fine tag matches all words of its universal tag."
            )
        if words.is_empty:
            return
        if matcher.lemmas and not doc.has_annotation("LEMMA"):
            raise TaggerError(
                f"The pattern with <{matcher.lemmas[0]}> needs lemmas, and the document has none. "
                f"Add tag_lemmatizer, or any other lemmatizer, before '{self.name}'. `train` and "
                "`download` add it where the corpus has lemmas."
            )
        if matcher.entity_types and not doc.has_annotation("ENT_IOB"):
            raise TaggerError(
                f"The slot for {matcher.entity_types[0]} needs entities, and the document has "
                f"none. Add ner or entity_ruler before '{self.name}', or ask for any name with "
                "X:PROPN."
            )

    def _state(self) -> Any:
        return {"patterns": self.patterns}

    def _load_state(self, state: Any) -> None:
        saved.require(isinstance(state["patterns"], list), "no list of patterns")
        self._store(self._parse(state["patterns"], entity_types=None), replace=True)

    def _parse(self, patterns: PatternSource, entity_types: Container[str] | None) -> Entries:
        if isinstance(patterns, str | os.PathLike):
            patterns = read_patterns(patterns, entity_types=entity_types or ())
        if isinstance(patterns, Mapping) or not isinstance(patterns, Iterable):
            raise TaggerError("patterns must be a list of entries, or the path of a file.")
        parsed = []
        for number, given in enumerate(patterns, 1):
            try:
                entry = check_entry(given)
                pattern = parse_pattern(entry["pattern"], self._split_literal, entity_types)
                parsed.append((entry, pattern))
            except TaggerError as error:
                raise TaggerError(f"Pattern {number}: {error}") from None
        return parsed

    def _split_literal(self, text: str) -> list[str]:
        return words_of(self.nlp.make_doc(text))

    def _store(self, parsed: Entries, *, replace: bool) -> None:
        with self._lock:
            self._entries = parsed if replace else self._entries + parsed
            self._matcher = None

    def _compiled(self) -> PatternMatcher:
        with self._lock:
            if self._matcher is None:
                labelled = [(entry["label"], pattern) for entry, pattern in self._entries]
                self._matcher = PatternMatcher(labelled, self._strict)
                self._check_entity_types(self._matcher.entity_types)
            return self._matcher

    def _check_entity_types(self, wanted: Sequence[str]) -> None:
        known = entity_types_of(self.nlp) if wanted else []
        if known and (missing := [name for name in wanted if name not in known]):
            self._warn(f"has a slot for {missing[0]}, but the entity types are {', '.join(known)}.")

    def _warn(self, message: str) -> None:
        warnings.warn(f"'{self.name}' {message}", TaggerWarning, stacklevel=3)


def entity_types_of(nlp: Language) -> list[str]:
    finders = (
        pipe for name, pipe in nlp.components if "doc.ents" in nlp.get_pipe_meta(name).assigns
    )
    return sorted({label for pipe in finders for label in getattr(pipe, "labels", ())})
