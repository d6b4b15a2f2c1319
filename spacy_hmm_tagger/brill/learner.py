"""Learning one rule list from a text with start tags and gold tags."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from ._learner import Learner
from .encoding import ANY_TAG, BOUNDARY, TAG_COLUMN
from .features import FEATURES, Word, ends_clause
from .rules import Condition, Rule
from .templates import Slot, Template


@dataclass
class TrainingText:
    """The arrays have one item for each token. Tags are numbers in `labels`, or -1 for none."""

    labels: Sequence[str]
    words: Sequence[Word]
    rows: NDArray[np.int32]  # which of `words` the token is
    starts: NDArray[np.bool_]
    tags: NDArray[np.int32]
    gold: NDArray[np.int32]


class RuleLearner:
    """Yields the best rule, applies it, and so on until none is good enough."""

    def __init__(
        self,
        text: TrainingText,
        templates: Sequence[Template],
        *,
        min_gain: int,
        min_precision: float,
        immediate: bool = False,
        valid_tags: bool = True,
        unknown_words: bool = False,
    ) -> None:
        """With `unknown_words`, only those change, and a rule may change any tag."""
        self._labels, self._templates = text.labels, templates
        slots = list(dict.fromkeys(slot for template in templates for slot in template))
        features = sorted({slot.feature for slot in slots} - {"tag"})
        may_change = np.array([not (unknown_words and word.tags) for word in text.words], bool)
        # A feature that is only tested on the word itself is not needed for the others.
        is_context = {slot.feature for slot in slots if not slot.is_own_word}

        label_numbers = {label: number for number, label in enumerate(text.labels)}
        numbers: dict[str, int] = defaultdict(count().__next__)
        cells = [0]
        facts: list[int] = []
        for word, changes in zip(text.words, may_change.tolist(), strict=True):
            if valid_tags:
                facts += map(label_numbers.__getitem__, word.tags)
            cells.append(len(facts))
            for feature in features:
                if changes or feature in is_context:
                    facts += map(numbers.__getitem__, FEATURES[feature](word))
                cells.append(len(facts))
        self._values = list(numbers)

        columns = {"tag": TAG_COLUMN} | {name: column for column, name in enumerate(features, 1)}
        self._kernel = Learner(
            tags=text.tags.tolist(),
            gold=text.gold.tolist(),
            changeable=(may_change[text.rows] & (text.tags >= 0)).tolist(),
            starts=text.starts.tolist(),
            rows=text.rows.tolist(),
            ends_clause=[ends_clause(word.text) for word in text.words],
            cells=cells,
            facts=facts,
            slots=[(columns[feature], first, last) for feature, first, last in slots],
            templates=[[slots.index(slot) for slot in template] for template in templates],
            immediate=immediate,
            any_tag=unknown_words,
            min_gain=min_gain,
            min_precision=min_precision,
        )

    @property
    def tags(self) -> NDArray[np.int32]:
        """The text's tags after the rules so far."""
        return np.array(self._kernel.current_tags(), dtype=np.int32)

    def __iter__(self) -> Iterator[Rule]:
        while found := self._kernel.next_rule():
            template, old_tag, new_tag, values, fixed, broke = found
            conditions = tuple(map(self._condition, self._templates[template], values))
            old_label = None if old_tag == ANY_TAG else self._labels[old_tag]
            yield Rule(old_label, self._labels[new_tag], conditions, fixed, broke)

    def _condition(self, slot: Slot, value: int) -> Condition:
        names = self._labels if slot.feature == "tag" else self._values
        return Condition(slot, None if value == BOUNDARY else names[value])
