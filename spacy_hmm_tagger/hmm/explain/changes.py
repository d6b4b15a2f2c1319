"""The tags that the second look changed, each with the features that did most for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..search.decoder import BestPath
from ..second_look.model import Rescorer
from ..second_look.templates import HERE, Part, parts_of

_MOST_REASONS = 5


class Change(NamedTuple):
    old: str
    new: str
    probability: float
    reasons: list[tuple[str, float]]  # a feature, and its weight for `new` less that for `old`


def changes(
    rescorer: Rescorer,
    traits: NDArray[np.uint32],
    first: BestPath,
    final: BestPath,
    spaces: NDArray[np.bool_] | None,
    words: Sequence[str],
    labels: Sequence[str],
) -> dict[int, Change]:
    """By word. `first` is the HMM's path and `final` the same after the second look."""
    assert final.posteriors
    tags = [labels[tag] for tag in first.tags.tolist()]
    found = {}
    for places, features in zip(*rescorer.features(traits, first, spaces), strict=True):
        word = int(places[HERE])
        old, new = first.tags[word], final.tags[word]
        if old == new:
            continue
        for_old, for_new = (rescorer.weights.of(features, rescorer.columns[t]) for t in (old, new))
        gains, reasons = for_new - for_old, []
        for number in np.argsort(-gains, kind="stable")[:_MOST_REASONS]:
            if gains[number] > 0:
                parts = parts_of(rescorer.look.templates[number])
                values = (_value(part, places[part.place], words, tags) for part in parts)
                reasons.append((" & ".join(values), float(gains[number])))
        probability = final.posteriors.select(np.array([word])).values.max()
        found[word] = Change(labels[old], labels[new], float(probability), reasons)
    return found


def _value(part: Part, place: int, words: Sequence[str], tags: Sequence[str]) -> str:
    if place < 0:
        return f"{part.text} = (none)"
    if part.trait == "tag":
        return f"{part.text} = {tags[place]}"
    if part.trait == "word":
        return f"{part.text} = {words[place].lower()!r}"
    return part.text if part.place == HERE else f"{part.text} of {words[place]!r}"
