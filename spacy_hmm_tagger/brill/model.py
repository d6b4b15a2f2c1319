"""What a Brill tagger knows, and its saved form."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..files import saved
from ..text.spelling import normalize, with_plain_keys
from .features import TAG_FEATURES, TagDictionary, Word
from .rule_text import parse_rule
from .rules import CHANGES, Rule, RuleList


@dataclass(frozen=True)
class StartTags:
    """The built-in start annotators: one constant tag, or each word's most frequent tag."""

    capitalised: str  # these two are for words that are not looked up, or not found
    other: str
    looks_up: bool

    def tag_of(self, word: Word) -> str:
        if self.looks_up and word.tags:
            return word.tags[0]
        return self.capitalised if word.text[:1].isupper() else self.other


@dataclass(frozen=True)
class BrillModel:
    """`start` is None where another tagger supplies the start tags."""

    labels: tuple[str, ...] = ()
    dictionary: TagDictionary = field(default_factory=lambda: TagDictionary({}))
    start: StartTags | None = None
    rules: RuleList = field(default_factory=RuleList)
    cuts_at_every_stop: bool = False  # how format version 1 found sentences

    def with_rules(self, rules: RuleList) -> "BrillModel":
        return replace(self, labels=tuple(sorted(rules.tags.union(self.labels))), rules=rules)

    def doubt_about(self, rules: RuleList) -> str | None:
        """Why these rules may not do what their author expects."""
        if not self.dictionary.tags and (rules.valid_tags or rules.unknown):
            return (
                "these rules depend on the words known from training, and it knows none. "
                "Pass them to `initialize`, as `rules`, together with tagged examples."
            )
        for rule in (*rules.unknown, *rules.contextual):
            for slot, value in rule.conditions:
                if value and slot.feature not in TAG_FEATURES and normalize(value) != value:
                    return f"`{rule}` cannot fire: words have {normalize(value)!r} for {value!r}."
        possible = set(self.labels)
        for rule in (*rules.unknown, *rules.contextual) if self.dictionary.tags else ():
            possible.add(rule.new_tag)
            if strange := rule.tags - possible:
                return (
                    f"`{rule}` tests the tag {min(strange)}, which neither the training text nor "
                    f"an earlier rule has. Is it misspelt?"
                )
        return None

    def state(self) -> dict[str, Any]:
        classes: dict[tuple[str, ...], int] = {}
        numbers = [classes.setdefault(tags, len(classes)) for tags in self.dictionary.tags.values()]
        return {
            "labels": self.labels,
            "words": saved.pack_data(list(self.dictionary.tags)),
            "word_classes": saved.pack_array(np.array(numbers, dtype=np.int64)),
            "classes": list(classes),
            "start": self.start and [self.start.capitalised, self.start.other, self.start.looks_up],
            "cuts_at_every_stop": self.cuts_at_every_stop,
            "changes": self.rules.changes,
            "valid_tags": self.rules.valid_tags,
            "unknown": [[str(rule), rule.fixed, rule.broke] for rule in self.rules.unknown],
            "contextual": [[str(rule), rule.fixed, rule.broke] for rule in self.rules.contextual],
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "BrillModel":
        labels = tuple(saved.unpack_strings(state["labels"]))
        classes = dict(enumerate(tuple(saved.unpack_strings(tags)) for tags in state["classes"]))
        numbers = saved.unpack_array(state["word_classes"], np.int64).tolist()
        words = saved.unpack_strings(saved.unpack_data(state["words"]))
        tags_of_word = dict(zip(words, map(classes.__getitem__, numbers), strict=True))
        dictionary = TagDictionary(with_plain_keys(tags_of_word))
        start = None if state["start"] is None else StartTags(*state["start"])
        rules = RuleList(
            tuple(_rule(*entry) for entry in state["contextual"]),
            tuple(_rule(*entry) for entry in state["unknown"]),
            state["changes"],
            state["valid_tags"],
        )
        used = rules.tags.union(
            *classes.values(), (start.capitalised, start.other) if start else ()
        )
        saved.require(used <= set(labels) and all(labels), "a tag that is not among the labels")
        saved.require(rules.changes in CHANGES, "no such kind of change")
        return cls(labels, dictionary, start, rules, bool(state.get("cuts_at_every_stop", True)))


def _rule(text: str, fixed: int | None, broke: int | None) -> Rule:
    saved.require(all(isinstance(count, int | None) for count in (fixed, broke)), "a wrong count")
    return replace(parse_rule(text), fixed=fixed, broke=broke)
