"""From tagged sentences to a model. Rules learn from the errors made on unseen text."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from ..errors import TaggerError, check_choice
from ..text.sentence import Sentence
from ..text.spelling import normalize
from .encoding import NO_TAG
from .features import NEIGHBOUR_FEATURES, TagDictionary, Word, with_neighbours
from .learner import RuleLearner, TrainingText
from .model import BrillModel, StartTags
from .rules import CHANGES, Rule, RuleList
from .templates import parse_templates

UNIGRAM = "unigram"


@dataclass(frozen=True)
class Settings:
    """A setting of None takes the value that suits the start annotator."""

    templates: str | Sequence[str] = "extended"
    unknown_templates: str | Sequence[str] = "unknown_extended"
    min_gain: int | None = None
    min_precision: float | None = None
    max_rules: int = 2000
    changes: str = "delayed"
    valid_tags: bool = True
    folds: int = 5

    def __post_init__(self) -> None:
        parse_templates(self.templates)
        parse_templates(self.unknown_templates)
        check_choice("changes", self.changes, CHANGES)
        for name, least in (("min_gain", 1), ("max_rules", 0), ("folds", 2)):
            value = getattr(self, name)
            if value is not None and not least <= value < 2**31:
                raise TaggerError(f"{name} = {value} is not valid. Choose {least} or more.")
        if self.min_precision is not None and not 0 <= self.min_precision <= 1:
            raise TaggerError(f"min_precision = {self.min_precision} is not between 0 and 1.")

    def thresholds(self, errors: int, *, on_tagger: bool) -> tuple[int, float]:
        """A good tagger leaves errors that are mostly noise, so its rules must prove more."""
        min_gain, min_precision = 2, 0.5
        if on_tagger:
            # The best gain that chance alone gives grows with the log of the number of errors.
            min_gain, min_precision = max(5, round(math.log1p(errors)) - 3), 0.71
        return (
            min_gain if self.min_gain is None else self.min_gain,
            min_precision if self.min_precision is None else self.min_precision,
        )


def train(
    sentences: Sequence[Sentence], start: str | Sequence[Sequence[str]], settings: Settings
) -> BrillModel:
    """`start` is "unigram", a constant tag, or another tagger's tags for each sentence."""
    words = [normalize(word) for sentence in sentences for word in sentence.words]
    gold = [tag for sentence in sentences for tag in sentence.tags]
    counts = _count(words, gold)
    start_tags = _start_tags(counts, start) if isinstance(start, str) else None
    text = _held_out_text(sentences, words, gold, counts, start_tags or start, settings)

    unknown: tuple[Rule, ...] = ()
    if start == UNIGRAM:
        unknown = _learn(text, settings, on_tagger=False, unknown_words=True)
    contextual = _learn(text, settings, on_tagger=start_tags is None, unknown_words=False)
    rules = RuleList(contextual, unknown, settings.changes, settings.valid_tags)
    return BrillModel(tuple(text.labels), TagDictionary.from_counts(counts), start_tags, rules)


def _learn(
    text: TrainingText, settings: Settings, *, on_tagger: bool, unknown_words: bool
) -> tuple[Rule, ...]:
    """Leaves the text as the rules tag it."""
    templates = parse_templates(settings.unknown_templates if unknown_words else settings.templates)
    if not (templates and settings.max_rules):
        return ()
    errors = int(((text.tags != text.gold) & (text.gold != NO_TAG)).sum())
    min_gain, min_precision = settings.thresholds(errors, on_tagger=on_tagger)
    learner = RuleLearner(
        text,
        templates,
        min_gain=min_gain,
        min_precision=min_precision,
        immediate=settings.changes == "immediate",
        valid_tags=settings.valid_tags,
        unknown_words=unknown_words,
    )
    title = "Unknown-word rules" if unknown_words else "Contextual rules"
    found = islice(learner, settings.max_rules)
    # disable=None shows the bar on a terminal only.
    rules = tuple(tqdm(found, title, settings.max_rules, leave=False, unit=" rules", disable=None))
    text.tags = learner.tags
    return rules


def _count(words: Sequence[str], tags: Sequence[str]) -> Counter[tuple[str, str]]:
    return Counter(pair for pair in zip(words, tags, strict=True) if pair[1])


def _start_tags(counts: Counter[tuple[str, str]], start: str) -> StartTags:
    if start != UNIGRAM:
        return StartTags(start, start, looks_up=False)
    # Unknown words are most like the rarest known ones.
    rarest = min(counts.values())
    rare = [(word[:1].isupper(), tag) for (word, tag), count in counts.items() if count == rarest]
    capitalised, other = (
        Counter([tag for is_upper, tag in rare if is_upper == case] or [tag for _, tag in rare])
        for case in (True, False)
    )
    return StartTags(capitalised.most_common()[0][0], other.most_common()[0][0], looks_up=True)


def _held_out_text(
    sentences: Sequence[Sentence],
    words: Sequence[str],
    gold: Sequence[str],
    counts: Counter[tuple[str, str]],
    start: StartTags | Sequence[Sequence[str]],
    settings: Settings,
) -> TrainingText:
    """Each contiguous fold is looked up in a dictionary of the other folds."""
    offsets = np.cumsum([0, *map(len, sentences)])
    starts = np.isin(np.arange(len(words)), offsets)
    templates = parse_templates(settings.templates) + parse_templates(settings.unknown_templates)
    needs_neighbours = any(slot.feature in NEIGHBOUR_FEATURES for t in templates for slot in t)
    folds = min(settings.folds, len(sentences))
    edges = offsets[[len(sentences) * fold // folds for fold in range(folds + 1)]]

    types: list[Word] = []
    rows: list[int] = []
    for first, end in pairwise(edges):
        others = TagDictionary.from_counts(counts - _count(words[first:end], gold[first:end]))
        numbers: dict[str, int] = {}
        rows += [numbers.setdefault(word, len(types) + len(numbers)) for word in words[first:end]]
        types += [Word(word, others) for word in numbers]
        if needs_neighbours:
            for row, word in with_neighbours(types, rows[first:], starts[first:].tolist()).items():
                types[row] = word

    if isinstance(start, StartTags):
        tag_of_type = [start.tag_of(word) for word in types]
        tags = [tag_of_type[row] for row in rows]
    else:
        tags = [tag for sentence_tags in start for tag in sentence_tags]
    labels = sorted({*gold, *tags} - {""})
    return TrainingText(
        labels,
        types,
        np.array(rows, dtype=np.int32),
        starts,
        _numbers(tags, labels),
        _numbers(gold, labels),
    )


def _numbers(tags: Sequence[str], labels: Sequence[str]) -> NDArray[np.int32]:
    numbers = {"": NO_TAG} | {label: number for number, label in enumerate(labels)}
    return np.array([numbers[tag] for tag in tags], dtype=np.int32)
