"""Measurements that tag the same text many times: the two curves, and cross-validation."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

import spacy
from spacy.language import Language
from tqdm import tqdm

from ..errors import TaggerError
from ..text.sentence import Sentence
from .metrics import main_scores
from .result import Point, Result
from .running import evaluate_pipeline, taggers_of

TRAINING_SHARES = (1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1)
STRETCHES = 20

Measure = Callable[[Language], Result]
Train = Callable[[Sequence[Sentence]], Language]


def rule_curve(nlp: Language, measure: Measure) -> list[Point]:
    """The scores with the first 0, 1, 2, 5, 10, ... contextual rules of the last Brill tagger."""
    with_rules = [tagger for tagger in taggers_of(nlp) if getattr(tagger, "rules", None)]
    if not with_rules:
        return []
    tagger = with_rules[-1]
    rules = tagger.rules
    steps = (factor * 10**power for power in range(6) for factor in (1, 2, 5))
    # The chart has no room for points in the first hundredth of its width.
    sizes = [0, *(size for size in steps if len(rules) / 100 < size < len(rules)), len(rules)]
    curve = []
    try:
        for size in _progress(sizes, "Rule curve"):
            tagger.rules = rules[:size]
            curve.append({"rules": size, **main_scores(measure(nlp).outcomes)})
    finally:
        tagger.rules = rules
    return curve


def learning_curve(nlp: Language, training: Sequence[Sentence], measure: Measure) -> list[Point]:
    """The scores of the pipeline's taggers, trained anew on growing parts of `training`."""
    parts = {len(part): part for part in (_part(training, share) for share in TRAINING_SHARES)}
    return [
        {"tokens": sum(map(len, part)), **main_scores(measure(_retrained(nlp, part)).outcomes)}
        for part in _progress(parts.values(), "Learning curve")
    ]


def _part(sentences: Sequence[Sentence], share: float) -> list[Sentence]:
    """The start of each of several stretches, since a corpus is often sorted by genre."""
    tagged = [sentence for sentence in sentences if any(sentence.tags)]
    stretch = max(len(tagged) // STRETCHES, round(1 / min(TRAINING_SHARES)))
    return [sentence for index, sentence in enumerate(tagged) if index % stretch < share * stretch]


def _retrained(nlp: Language, sentences: Sequence[Sentence]) -> Language:
    fresh = spacy.blank(nlp.vocab.lang, vocab=nlp.vocab)
    fresh.tokenizer = nlp.tokenizer
    for tagger in taggers_of(nlp):
        config = dict(nlp.get_pipe_config(tagger.name))
        copy: Any = fresh.add_pipe(config.pop("factory"), tagger.name, config=config)
        copy.fit(sentences, nlp=fresh)
    return fresh


def cross_validate(
    sentences: Sequence[Sentence],
    train: Train,
    folds: int,
    *,
    raw_text: bool = False,
    closed_vocabulary: bool = False,
) -> tuple[Result, list[Result]]:
    """The result of all folds together, and of each.

    Folds are contiguous. Shuffled sentences would put a document's names on both sides.
    """
    tagged = [sentence for sentence in sentences if any(sentence.tags)]
    if not 2 <= folds <= len(tagged):
        raise TaggerError(
            f"Cannot make {folds} folds of {len(tagged)} tagged sentences. "
            "There must be at least 2 folds, and a sentence for each."
        )
    bounds = list(pairwise(len(tagged) * fold // folds for fold in range(folds + 1)))
    results = [
        evaluate_pipeline(
            train(tagged[:start] + tagged[end:]),
            tagged[start:end],
            f"fold {number}",
            raw_text=raw_text,
            closed_vocabulary=closed_vocabulary,
        )
        for number, (start, end) in enumerate(_progress(bounds, "Folds"), 1)
    ]
    outcomes = [outcome for result in results for outcome in result.outcomes]
    labels = {label for result in results for label in result.labels}
    whole = Result(
        "all folds", outcomes, labels, raw_text=raw_text, closed_vocabulary=closed_vocabulary
    )
    return whole, results


def _progress(steps: Iterable[Any], title: str) -> Iterable[Any]:
    return tqdm(steps, desc=title, leave=False, disable=None)  # None: on a terminal only
