"""From tagged sentences to a model. Rules learn from the errors made on unseen text."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import compress, islice, pairwise

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from ..text.sentence import Sentence
from ..text.spelling import normalize
from .encoding import NO_TAG
from .features import NEIGHBOUR_FEATURES, TagDictionary, Word, with_neighbours
from .held_out import LEAST_SENTENCES, rules_that_hold_up
from .learner import RuleLearner, TrainingText
from .model import BrillModel, StartTags
from .rules import Rule, RuleList
from .settings import UNIGRAM, Settings
from .templates import parse_templates


def train(
    sentences: Sequence[Sentence],
    counts: Counter[tuple[str, str]],
    start: str | Sequence[Sequence[str]],
    settings: Settings,
) -> BrillModel:
    """`counts` has each word and tag of the corpus, of which `sentences` may be a sample.

    `start` is "unigram", a constant tag, or another tagger's tags for each sentence.
    """
    start_tags = _start_tags(counts, start) if isinstance(start, str) else None
    dictionary = TagDictionary.from_counts(counts)
    text = _held_out_text(sentences, counts, dictionary, start_tags or start, settings)

    unknown: tuple[Rule, ...] = ()
    if start == UNIGRAM:
        unknown = _learn(text, settings, on_tagger=False, unknown_words=True)
    rules = RuleList((), unknown, settings.changes, settings.valid_tags)
    model = BrillModel(tuple(text.labels), dictionary, start_tags, rules)
    if start_tags is None and settings.min_gain is None and len(sentences) >= LEAST_SENTENCES:
        learn = partial(_learn, settings=settings, on_tagger=True, unknown_words=False)
        contextual = rules_that_hold_up(text, learn, model)[: settings.max_rules]
    else:
        contextual = _learn(text, settings, on_tagger=start_tags is None, unknown_words=False)
    return replace(model, rules=replace(rules, contextual=contextual))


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
    return Counter(compress(zip(words, tags, strict=True), tags))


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
    counts: Counter[tuple[str, str]],
    dictionary: TagDictionary,
    start: StartTags | Sequence[Sequence[str]],
    settings: Settings,
) -> TrainingText:
    """Each contiguous fold is looked up in a dictionary of the other folds."""
    words = [normalize(word) for sentence in sentences for word in sentence.words]
    gold = [tag for sentence in sentences for tag in sentence.tags]
    offsets = np.cumsum([0, *map(len, sentences)])
    starts = np.isin(np.arange(len(words)), offsets)
    templates = parse_templates(settings.templates) + parse_templates(settings.unknown_templates)
    needs_neighbours = any(slot.feature in NEIGHBOUR_FEATURES for t in templates for slot in t)
    folds = min(settings.folds, len(sentences))
    edges = offsets[[len(sentences) * fold // folds for fold in range(folds + 1)]]

    types: list[Word] = []
    rows: list[int] = []
    for first, end in pairwise(edges):
        others = dictionary.without(counts, _count(words[first:end], gold[first:end]))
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
    labels = sorted({*(tag for _, tag in counts), *tags} - {""})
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
