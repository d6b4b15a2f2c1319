"""The registered scorer, which `spacy train` and `spacy evaluate` call."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from spacy.scorer import Scorer
from spacy.training import Example

from ..text.spelling import normalize
from .metrics import main_scores
from .outcome import Outcome

TagDictionary = Mapping[str, Collection[str]]


def tagger_score(
    examples: Iterable[Example],
    *,
    tag_dictionary: TagDictionary | None = None,
    labels: Collection[str] = (),
    **kwargs: Any,
) -> dict[str, Any]:
    examples = list(examples)
    outcomes = [o for example in examples for o in outcomes_of(example, tag_dictionary)]
    return {
        **main_scores(outcomes, labels),
        # spaCy has the last word on its own keys: it also counts tagged whitespace, as errors.
        **Scorer.score_token_attr(examples, "tag", **kwargs),
        **Scorer.score_token_attr(examples, "pos", **kwargs),
    }


def outcomes_of(
    example: Example, tag_dictionary: TagDictionary | None = None, attribute: str = "tag_"
) -> list[Outcome]:
    """The gold sentences without whitespace, with predicted tags aligned as `Scorer` does it.

    A gold token that was cut up is right if one of its pieces is. One that was joined to
    another has no predicted tag.
    """
    offered: list[list[str]] = [[] for _ in range(len(example.reference))]
    to_gold = example.alignment.x2y
    gold_indices = to_gold.data.ravel().tolist()
    position = 0
    for token, length in zip(example.predicted, to_gold.lengths.tolist(), strict=True):
        if length == 1 and not token.text.isspace():
            offered[gold_indices[position]].append(getattr(token, attribute))
        position += length

    outcomes = [Outcome([], [], [])]
    for token, tags in zip(example.reference, offered, strict=True):
        if token.is_sent_start:
            outcomes.append(Outcome([], [], []))
        if token.text.isspace():
            continue
        outcome, gold = outcomes[-1], getattr(token, attribute)
        outcome.words.append(token.text)
        outcome.gold.append(gold)
        outcome.predicted.append(gold if gold in tags else next(iter(tags), ""))
        if gold:
            outcome.surplus += len(set(tags)) - 1
    if tag_dictionary:
        for o in outcomes:
            o.training_tags = [len(tag_dictionary.get(normalize(word), ())) for word in o.words]
    return [outcome for outcome in outcomes if outcome.words]
