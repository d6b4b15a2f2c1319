"""A model's first-order tables as ARPA-style text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..model import Model
from ..settings import Beam
from ..transitions import estimate_transitions
from .arpa_fields import quote

FORMAT_VERSION = 1


def left_out(model: Model) -> list[str]:
    """The parts of the model that the text cannot hold."""
    parts = ["the tag trigrams"] if model.settings.order == 2 else []
    parts += ["the lexical context"] * model.settings.lexical
    return parts + ["the word classes"] * bool(model.word_classes and model.guesser)


def arpa_lines(model: Model, beam: Beam, lexicon: Mapping[str, Sequence[str]]) -> Iterator[str]:
    tags = [quote(label) for label in model.labels]
    initial = "START"
    while initial in model.labels:
        initial += "_"

    yield "\\data\\"
    if parts := left_out(model):
        yield f"# Only the first-order tables are here. Left out: {' and '.join(parts)}."
    yield from ("", "\\settings:", f"version {FORMAT_VERSION}")
    yield f"unknown_words {model.settings.unknown_words}"
    if model.emissions.unigrams[-1] and model.emissions.backoff.any():
        yield f"unknown_unigram {float(model.emissions.unigrams[-1])!r}"
    for name, value in (("beam_threshold", beam.threshold), ("beam_limit", beam.limit)):
        if value is not None:
            yield f"{name} {value!r}"
    yield from ("", "\\initial:", initial)
    yield from _transitions(model, [*tags, initial])
    yield from _emissions(model, tags)
    if (counts := model.word_counts) and model.settings.unknown_words != "smoothed":
        yield from ("", "\\counts:", "# Unknown words are guessed from these.")
        columns = (column.tolist() for column in (*counts.table.columns, counts.table.counts))
        for word, is_initial, tag, count in zip(*columns, strict=True):
            place = "start" if is_initial else "inside"
            yield f"{count} {tags[tag]} {quote(counts.words[word])} {place}"
    if lexicon:
        yield from ("", "\\lexicon:")
        for word, allowed in sorted(lexicon.items()):
            yield " ".join([quote(word, first=True), *map(quote, allowed)])
    yield from ("", "\\end\\")


def _transitions(model: Model, states: list[str]) -> Iterator[str]:
    transitions = model.transitions
    if model.counts and (model.settings.order == 2 or model.settings.lexical):
        settings = replace(model.settings, order=min(model.settings.order, 1), lexical=False)
        transitions = estimate_transitions(model.counts.tables["trigrams"], len(states), settings)
    bigrams = transitions.bigrams.copy()
    if not transitions.has_end:
        bigrams[:, -1] = 0
    yield from ("", "\\transitions:")
    for source in np.roll(np.arange(len(states)), 1).tolist():  # the initial state comes first
        for target, probability in enumerate(bigrams[source].tolist()):
            # A 0 is written only where it keeps a tag, or the end factor, from being lost.
            if probability or (
                source == len(states) - 1 and (target < source or transitions.has_end)
            ):
                yield f"{probability!r} {states[source]} {states[target]}"


def _emissions(model: Model, tags: list[str]) -> Iterator[str]:
    emissions = model.emissions
    words, listed = [quote(word) for word in emissions.words], emissions.listed
    order = np.lexsort((-listed.values, listed.tags))
    columns = (column[order].tolist() for column in (listed.values, listed.tags, listed.words))
    yield from ("", "\\emissions:")
    for probability, tag, word in zip(*columns, strict=True):
        yield f"{probability!r} {tags[tag]} {words[word]}"
    if emissions.backoff.any():
        yield from ("", "\\backoff:", "# An emission that is not listed is backoff * unigram.")
        yield from map("{!r} {}".format, emissions.backoff.tolist(), tags)
        yield from ("", "\\unigrams:")
        yield from map("{!r} {}".format, emissions.unigrams.tolist(), words)
