"""The `pattern_extractor` component: relations from tagged text, without a parser."""

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example

from ...errors import InputError, TaggerError, TaggerWarning
from ...files import saved
from ...files.writing import atomic_file
from ...patterns.grammar.structure import Structure
from ...patterns.grammar.tagged_words import split_sentences
from ...patterns.language.pattern_file import check_entry, read_patterns
from ...patterns.language.syntax import Pattern, parse_pattern
from ...patterns.matcher import Extent, Match, PatternMatcher, noun_phrases
from ...tagsets import PENN, STTS
from ..extensions import register_extensions
from .doc_words import DocWords, spellings
from .relations import set_noun_phrases, set_relations

PatternSource = str | os.PathLike[str] | Iterable[Mapping[str, str] | str]

_KIND = "pattern_extractor"
_FORMAT_VERSION = 1
_FILE_NAME = "patterns.msgpack"
_CHANGING = threading.Lock()  # shared, because a component must pickle


class PatternExtractor(Pipe):
    def __init__(self, nlp: Language, name: str = _KIND, *, strict: bool = False) -> None:
        register_extensions()
        self.nlp = nlp
        self.name = name
        self._strict = strict
        self._entries: list[tuple[dict[str, str], Pattern]] = []
        self._matcher: PatternMatcher | None = None

    @property
    def patterns(self) -> list[dict[str, str]]:
        return [dict(entry) for entry, _ in self._entries]

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted({entry["label"] for entry, _ in self._entries}))

    @property
    def slot_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for _, pattern in self._entries for name in pattern.slots))

    def __call__(self, doc: Doc) -> Doc:
        words = DocWords(doc)
        words.require_tags(self.name)
        matcher = self._compiled()
        if not self._entries:
            self._warn("has no patterns. Give it some with add_patterns or in [initialize].")
        elif matcher.fine_tags and words.has_only_universal_tags:
            self._warn(
                f"has patterns with fine tags, such as {matcher.fine_tags[0]}, but the document "
                "has only universal ones. Each fine tag matches all words of its universal tag."
            )
        is_german = words.tagset is STTS or (words.tagset is not PENN and doc.lang_ == "de")
        phrases: list[Extent] = []
        matches: list[Match] = []
        for sentence in split_sentences(words):
            structure = Structure(sentence, is_german)
            phrases += noun_phrases(structure)
            matches += matcher.find(structure)
        set_noun_phrases(doc, phrases)
        set_relations(doc, self.name, matches)
        return doc

    def add_patterns(self, patterns: PatternSource) -> None:
        """Add entries with a `pattern` and a `label`, or those in a file. All are added or none."""
        self._store(self._parse(patterns), replace=False)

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
            self._store(self._parse(patterns), replace=True)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return saved.pack(_KIND, _FORMAT_VERSION, {"patterns": self.patterns})

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "PatternExtractor":
        return self._load(data, f"the bytes given to '{self.name}'")

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        with atomic_file(Path(path) / _FILE_NAME, "wb") as file:
            file.write(self.to_bytes())

    def from_disk(
        self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()
    ) -> "PatternExtractor":
        file = Path(path) / _FILE_NAME
        if not file.is_file():
            raise InputError(file, None, "the file is missing. Restore it, or save it again.")
        return self._load(file.read_bytes(), str(file))

    def _load(self, data: bytes, source: str) -> "PatternExtractor":
        with saved.unpacking(data, _KIND, _FORMAT_VERSION, source) as state:
            saved.require(isinstance(state["patterns"], list), "no list of patterns")
            self._store(self._parse(state["patterns"]), replace=True)
        return self

    def _parse(self, patterns: PatternSource) -> list[tuple[dict[str, str], Pattern]]:
        if isinstance(patterns, str | os.PathLike):
            patterns = read_patterns(patterns)
        if isinstance(patterns, Mapping) or not isinstance(patterns, Iterable):
            raise TaggerError("patterns must be a list of entries, or the path of a file.")
        parsed = []
        for number, given in enumerate(patterns, 1):
            try:
                entry = check_entry(given)
                parsed.append((entry, parse_pattern(entry["pattern"], self._split_literal)))
            except TaggerError as error:
                raise TaggerError(f"Pattern {number}: {error}") from None
        return parsed

    def _split_literal(self, text: str) -> list[str]:
        return spellings(self.nlp.make_doc(text))

    def _store(self, parsed: list[tuple[dict[str, str], Pattern]], *, replace: bool) -> None:
        with _CHANGING:
            self._entries = parsed if replace else self._entries + parsed
            self._matcher = None

    def _compiled(self) -> PatternMatcher:
        with _CHANGING:
            if self._matcher is None:
                labelled = [(entry["label"], pattern) for entry, pattern in self._entries]
                self._matcher = PatternMatcher(labelled, self._strict)
            return self._matcher

    def _warn(self, message: str) -> None:
        warnings.warn(f"'{self.name}' {message}", TaggerWarning, stacklevel=3)
