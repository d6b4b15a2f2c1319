"""Measurements that tag the same text many times: the two curves, and cross-validation."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

import spacy
from spacy.language import Language
from tqdm import tqdm

from ..errors import TaggerError
from ..pipeline.hmm.tagger import HmmTagger
from ..text.sentence import Sentence, with_originals
from .metrics import main_scores
from .outcome import Outcome
from .result import Point, Result
from .running import evaluate_pipeline, taggers_of
from .significance import confidence_interval, paired_test

TRAINING_SHARES = (1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1)
STRETCHES = 20

Measure = Callable[[Language], Result]
Train = Callable[[Iterable[Sentence]], Language]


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
    taggings = {}
    try:
        for size in _progress(sizes, "Rule curve"):
            tagger.rules = rules[:size]
            taggings[size] = measure(nlp).outcomes
    finally:
        tagger.rules = rules
    return [
        {"rules": size, **_scores(outcomes), **paired_test(taggings[0], outcomes).to_json()}
        for size, outcomes in taggings.items()
    ]


def learning_curve(nlp: Language, training: Sequence[Sentence], measure: Measure) -> list[Point]:
    """The scores of the pipeline's taggers, trained anew on growing parts of `training`."""
    parts = {len(part): part for part in (_part(training, share) for share in TRAINING_SHARES)}
    return [
        {"tokens": sum(map(len, part)), **_scores(measure(_retrained(nlp, part)).outcomes)}
        for part in _progress(parts.values(), "Learning curve")
    ]


def _scores(outcomes: Sequence[Outcome]) -> Point:
    return {**main_scores(outcomes), "tag_acc_interval": confidence_interval(outcomes)}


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
        options = {"word_classes": tagger._classes} if isinstance(tagger, HmmTagger) else {}
        copy.fit(with_originals(sentences), nlp=fresh, **options)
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
            train(with_originals(tagged[:start] + tagged[end:])),
            [s if raw_text else s.original or s for s in tagged[start:end]],
            f"fold {number}",
            raw_text=raw_text,
            closed_vocabulary=closed_vocabulary,
        )
        for number, (start, end) in enumerate(_progress(bounds, "Folds"), 1)
    ]
    whole = Result("all folds", [], raw_text=raw_text, closed_vocabulary=closed_vocabulary)
    for result in results:
        whole.labels = {*whole.labels, *result.labels}
        whole.outcomes += result.outcomes
        whole.pos_outcomes += result.pos_outcomes
        whole.lemma_outcomes += result.lemma_outcomes
    return whole, results


def _progress(steps: Iterable[Any], title: str) -> Iterable[Any]:
    return tqdm(steps, desc=title, leave=False, disable=None)  # None: on a terminal only
