"""Most of a good tagger's errors are noise, so rules on top of one must prove themselves."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .encoding import NO_TAG
from .features import Word
from .learner import TrainingText
from .model import BrillModel
from .rules import Rule
from .tagger import Stage

LEAST_SENTENCES = 100  # fewer have no text to spare
# Each half has every other stretch. Long ones keep a document's own words in one half.
_STRETCHES = 10
_LEAST_GAIN = 2
_LEAST_PRECISION = 0.6


def rules_that_hold_up(
    text: TrainingText, learn: Callable[[TrainingText], Sequence[Rule]], model: BrillModel
) -> tuple[Rule, ...]:
    """Learn on each half of the text, and keep what also gains on the other half."""
    sentences = text.starts.cumsum() - 1
    in_first = sentences * _STRETCHES // (sentences[-1] + 1) % 2 == 0
    halves = _part(text, in_first), _part(text, ~in_first)
    kept: list[Rule] = []
    for seen, unseen in (halves, halves[::-1]):
        if len(unseen.rows) and len(seen.rows):
            kept += _gaining(learn(replace(seen)), unseen, model)
    kept.sort(key=lambda rule: -(rule.gain or 0))
    return tuple(_gaining(list(dict.fromkeys(kept)), text, model))


def _part(text: TrainingText, is_in: NDArray[np.bool_]) -> TrainingText:
    used, rows = np.unique(text.rows[is_in], return_inverse=True)
    words: list[Word] = [text.words[row] for row in used.tolist()]
    columns = text.starts[is_in], text.tags[is_in], text.gold[is_in]
    return TrainingText(text.labels, words, rows.astype(np.int32), *columns)


def _gaining(rules: Sequence[Rule], text: TrainingText, model: BrillModel) -> list[Rule]:
    """The rules that gain on this text, with their counts there."""
    while True:  # dropping a rule changes what the later ones find
        counted = _counted(rules, text, model)
        rules = [rule for rule in counted if _gains(rule.fixed or 0, rule.broke or 0)]
        if len(rules) == len(counted):
            return counted


def _gains(fixed: int, broke: int) -> bool:
    return fixed - broke >= _LEAST_GAIN and fixed >= _LEAST_PRECISION * (fixed + broke)


def _counted(rules: Sequence[Rule], text: TrainingText, model: BrillModel) -> list[Rule]:
    if not rules:
        return []
    stage = Stage(rules, model, unknown_words=False)
    profiles = np.array([stage.profile(word, ()) for word in text.words], np.int32)[text.rows]
    changes = stage.index.apply(text.tags.copy(), profiles, text.starts, text.tags < 0, True)
    new_tags = [text.labels.index(rule.new_tag) for rule in rules]
    fixed, broke = [0] * len(rules), [0] * len(rules)
    current: dict[int, int] = {}
    for place, number in changes:
        if (gold := int(text.gold[place])) != NO_TAG:
            broke[number] += current.get(place, int(text.tags[place])) == gold
            fixed[number] += new_tags[number] == gold
        current[place] = new_tags[number]
    return [replace(r, fixed=f, broke=b) for r, f, b in zip(rules, fixed, broke, strict=True)]
