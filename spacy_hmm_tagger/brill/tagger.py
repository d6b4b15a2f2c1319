"""Tagging: the start tags, then the rules for unknown words, then the contextual rules."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..errors import TaggerError
from ..text.lexicon import Lexicon
from ._tagger import RuleIndex
from ._words import AlikeWords
from .encoding import ANY_TAG, BOUNDARY, NO_TAG, TAG_COLUMN
from .features import (
    FEATURES,
    NEIGHBOUR_FEATURES,
    TagDictionary,
    Word,
    ends_clause,
    with_neighbours,
)
from .model import BrillModel
from .rules import Rule
from .templates import Slot

_MOST_PAIRS = 200_000_000  # of a rule and a tag, for which the index takes 100 MB


class Stage:
    """One compiled rule list. Words that its rules cannot tell apart share a profile."""

    def __init__(self, rules: Sequence[Rule], model: BrillModel, *, unknown_words: bool) -> None:
        if len(rules) * len(model.labels) > _MOST_PAIRS:
            raise TaggerError(f"{len(rules):,} rules on {len(model.labels):,} tags are too many.")
        self.rules = rules
        self._unknown_words = unknown_words
        self._valid_tags = model.rules.valid_tags
        self._labels = {label: number for number, label in enumerate(model.labels)}
        self._facts: dict[str, dict[str, int]] = {}  # by feature and value
        self._fact_count = 0
        self._profiles: dict[tuple[object, ...], int] = {}
        self._rules_leading_to: dict[str, list[int]] = {}
        for number, rule in enumerate(rules):
            self._rules_leading_to.setdefault(rule.new_tag, []).append(number)
        # A person who names the word, or brings a new tag, means it whatever the dictionary says.
        self._always_valid = bytes(
            rule.new_tag not in model.dictionary.tagset
            or any(slot == Slot("word") for slot, _ in rule.conditions)
            for rule in rules
        )
        encoded = [
            (
                ANY_TAG if rule.old_tag is None else self._labels[rule.old_tag],
                self._labels[rule.new_tag],
                [self._encode(slot, value) for slot, value in rule.conditions],
            )
            for rule in rules
        ]
        self.index = RuleIndex(encoded, len(model.labels), model.rules.changes == "immediate")
        in_context = {s.feature for rule in rules for s, _ in rule.conditions if not s.is_own_word}
        tests = {name: (FEATURES[name], numbers) for name, numbers in self._facts.items()}
        self._tests = list(tests.values())
        self._context_tests = [test for name, test in tests.items() if name in in_context]
        self.needs_neighbours = not NEIGHBOUR_FEATURES.isdisjoint(self._facts)

    def _encode(self, slot: Slot, value: str | None) -> tuple[int, int, int, int]:
        if value is None:
            return TAG_COLUMN, slot.first, slot.last, BOUNDARY
        if slot.feature == "tag":
            return TAG_COLUMN, slot.first, slot.last, self._labels[value]
        self._fact_count += 1
        fact = self._facts.setdefault(slot.feature, {}).setdefault(value, self._fact_count)
        return 0, slot.first, slot.last, fact

    def adder(self, dictionary: TagDictionary, lexicon: Lexicon) -> Callable[[list[str]], None]:
        """A function that gives words the index's next rows."""

        def profile_of(text: str) -> int:
            return self.profile(Word(text, dictionary), lexicon.get(text, ()))

        # Rules on a tagger test no more of a word than its name and shape, so most are alike.
        if self._facts.keys() <= {"word", "shape"}:
            listed = [*self._facts.get("word", ()), *lexicon]
            alike = AlikeWords(profile_of, dictionary.tags, listed, "shape" in self._facts)
            return lambda words: self.index.add_rows(alike.profiles_of(words))
        return lambda words: self.index.add_rows(list(map(profile_of, words)))

    def profile(self, word: Word, user_tags: tuple[str, ...]) -> int:
        tags, is_mark = word.tags, ends_clause(word.text)
        is_bystander = tags and self._unknown_words
        facts: list[int] = []
        for values_of, numbers in self._context_tests if is_bystander else self._tests:
            for value in values_of(word):
                if value in numbers:
                    facts.append(numbers[value])
        key = (tags, user_tags, is_mark, *facts)
        profile = self._profiles.get(key)
        if profile is None:
            allowed = self._allowed_rules(tags, user_tags)
            profile = self._profiles[key] = self.index.add_profile(facts, allowed, is_mark)
        return profile

    def _allowed_rules(self, tags: tuple[str, ...], user_tags: tuple[str, ...]) -> bytes:
        if tags and self._unknown_words:
            return bytes(len(self.rules))
        if not user_tags and not (tags and self._valid_tags):
            return b"\1" * len(self.rules)
        allowed = bytearray(len(self.rules)) if user_tags else bytearray(self._always_valid)
        for tag in user_tags or tags:
            for number in self._rules_leading_to.get(tag, ()):
                allowed[number] = True
        return bytes(allowed)


class Tagger:
    """Tags texts whose words have been `add`ed. One thread at a time may use it."""

    def __init__(self, model: BrillModel, lexicon: Lexicon) -> None:
        self._model = model
        self._lexicon = lexicon
        self._labels = {label: number for number, label in enumerate(model.labels)}
        lists = ((model.rules.unknown, True), (model.rules.contextual, False))
        self._stages = [Stage(rules, model, unknown_words=flag) for rules, flag in lists if rules]
        self._adders = [stage.adder(model.dictionary, lexicon) for stage in self._stages]
        self._words: list[str] = []
        self._start_tags = array("i")
        self.nbytes = 0  # of the index, which grows with the variety of the words

    def add(self, words: list[str]) -> None:
        """Give these normalized words the next rows."""
        self._words += words
        if self._model.start or self._lexicon:
            dictionary = self._model.dictionary
            self._start_tags.extend(self._start_tag(Word(text, dictionary)) for text in words)
        for add in self._adders:
            add(words)
        self._measure()

    def _measure(self) -> None:
        self.nbytes = sum([stage.index.nbytes for stage in self._stages])

    def _start_tag(self, word: Word) -> int:
        """Without a start annotator, the tag for a word whose tag the user's lexicon forbids."""
        tag = self._model.start.tag_of(word) if self._model.start else ""
        user_tags = self._lexicon.get(word.text)
        if user_tags and tag not in user_tags:
            tag = next((tag for tag in word.tags if tag in user_tags), user_tags[0])
        return self._labels.get(tag, NO_TAG)

    def tag(
        self,
        rows: NDArray[np.int32],
        starts: NDArray[np.bool_],
        tags: NDArray[np.int32],
        fixed: NDArray[np.bool_] | None,
        firsts: Sequence[int] = (0,),
        allowed: Mapping[int, tuple[str, ...]] | None = None,
        *,
        trace: bool = False,
    ) -> tuple[NDArray[np.int32], list[tuple[int, Rule]]]:
        """The new tags and, with `trace`, each change as a position and a rule, in order.

        `tags` are the start tags if the model has no start annotator. `fixed` ones stay in any
        case. `firsts` holds the position at which each document begins, and `allowed` the tags
        to which an earlier tagger's lexicon binds some positions.
        """
        if self._model.start or self._lexicon:
            tags = self._starting_from(
                tags, rows, np.zeros_like(starts) if fixed is None else fixed
            )
        else:
            tags = tags.copy()
        changes = []
        for stage in self._stages:
            if stage.needs_neighbours or allowed:
                profiles = self._profiles_in_text(stage, rows, starts, firsts, allowed or {})
            else:
                profiles = stage.index.profiles_of(rows)
            if found := stage.index.apply(tags, profiles, starts, fixed, trace):
                changes += [(position, stage.rules[number]) for position, number in found]
        return tags, changes

    def _starting_from(
        self, tags: NDArray[np.int32], rows: NDArray[np.int32], fixed: NDArray[np.bool_]
    ) -> NDArray[np.int32]:
        start_tags = np.frombuffer(self._start_tags, np.int32).take(rows)
        if self._model.start:
            return np.where(fixed, tags, start_tags)
        tags = tags.copy()
        for position in np.flatnonzero((start_tags >= 0) & (start_tags != tags) & ~fixed):
            user_tags = self._lexicon[self._words[rows[position]]]
            if tags[position] < 0 or self._model.labels[tags[position]] not in user_tags:
                tags[position] = start_tags[position]
        return tags

    def _profiles_in_text(
        self,
        stage: Stage,
        rows: NDArray[np.int32],
        starts: NDArray[np.bool_],
        firsts: Sequence[int],
        allowed: Mapping[int, tuple[str, ...]],
    ) -> NDArray[np.int32]:
        """For a text in which a word's profile does not follow from its row alone."""
        profiles: list[int] = []
        for first, end in pairwise([*(firsts if stage.needs_neighbours else [0]), len(rows)]):
            text = rows[first:end].tolist()
            words = {row: Word(self._words[row], self._model.dictionary) for row in text}
            if stage.needs_neighbours:
                words = with_neighbours(words, text, starts[first:end].tolist())
            keys = [(row, allowed.get(place, ())) for place, row in enumerate(text, first)]
            profile_of = {
                (row, tags): stage.profile(words[row], self._lexicon.get(words[row].text, tags))
                for row, tags in set(keys)
            }
            profiles += map(profile_of.__getitem__, keys)
        self._measure()
        return np.array(profiles, dtype=np.int32)
