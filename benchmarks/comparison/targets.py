"""The project's targets, set against what a run measured for one language."""

import operator
import statistics
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from .data import Shape
from .taggers import CEILING, CNN, DEFAULT, HMM

_COMPARISONS = {"≥": operator.ge, "≤": operator.le}
# Accuracy in per cent: of the HMM, of the HMM without sentence marks, of the default pipeline.
_ACCURACY = {"en": (94.6, 94.1, 95.1), "de": (93.2, None, 93.8)}


class Target(NamedTuple):
    what: str
    comparison: str
    limit: float
    unit: str
    measured: float

    @property
    def is_met(self) -> bool:
        return _COMPARISONS[self.comparison](self.measured, self.limit)


def median_of(figures: dict[str, Any], name: str, key: str) -> float:
    return statistics.median(repeat[key] for repeat in figures["speed"][name])


def targets(figures: dict[str, Any], lang: str) -> Iterator[Target]:
    """The targets whose parts and peers were in the run."""
    for what, comparison, limit, unit, measure in _definitions(figures, lang):
        try:
            yield Target(what, comparison, limit, unit, measure())
        except KeyError:
            continue


def _definitions(
    figures: dict[str, Any], lang: str
) -> Iterator[tuple[str, str, float, str, Callable[[], float]]]:
    def pick(*path: str, scale: float = 1) -> Callable[[], float]:
        def measure() -> float:
            value: Any = figures
            for key in path:
                value = value[key]
            return scale * value

        return measure

    def ratio(above: Callable[[], float], below: Callable[[], float]) -> Callable[[], float]:
        return lambda: above() / below()

    def times_cnn(name: str, key: str) -> Callable[[], float]:
        """The median over the rounds, each of which ran both taggers."""
        return lambda: statistics.median(
            ours[key] / cnn[key]
            for ours, cnn in zip(figures["speed"][name], figures["speed"][CNN.name], strict=True)
        )

    def extra_load_seconds() -> float:
        ours, blank = (median_of(figures, t.name, "load_seconds") for t in (DEFAULT, CEILING))
        return ours - blank

    places = ((HMM, "all", ""), (HMM, "unmarked", ", no sentence marks"), (DEFAULT, "all", ""))
    for (tagger, key, note), limit in zip(places, _ACCURACY[lang], strict=True):
        if limit:
            measure = pick("accuracy", tagger.name, key, scale=100)
            yield f"Accuracy: {tagger.title}{note}", "≥", limit, "%", measure
    if lang != "en":
        return
    for tagger, state, limit in ((HMM, "warm", 100), (HMM, "first", 40), (DEFAULT, "warm", 70)):
        for shape in (Shape.TEN, Shape.TEN_UNMARKED):
            what = f"{tagger.title}, {state} pass, {shape.value}"
            yield what, "≥", limit, "× CNN", times_cnn(tagger.name, f"{state}: {shape.value}")
    faster = ratio(pick("training", CNN.name, "seconds"), pick("spacy-train", "seconds"))
    yield "Whole `spacy train configs/en.cfg`", "≥", 20, "× CNN", faster
    yield "Saved pipeline", "≤", 5, "MB", pick("training", DEFAULT.name, "size_mb")
    yield "Loading, beyond a blank pipeline", "≤", 0.3, "s", extra_load_seconds
    for growth in ("training text", "document length"):
        for tagger in (HMM, DEFAULT):
            measure = pick("scaling", growth, tagger.name, "ratio")
            yield f"{tagger.title}, 10 × the {growth}", "≤", 12, "× the time", measure
    if words := figures.get("new-words"):
        what = f"{words['tokens']:,} ever-new words"
        yield f"{what}: cache", "≤", words["bound"], "words", pick("new-words", "most_cached")
        growth = ratio(pick("new-words", "peak_mb"), pick("new-words", "peak_mb_after_a_tenth"))
        yield f"{what}: peak memory", "≤", 1.1, "× that after a tenth", growth
    yield "`initialize` of the HMM: time", "≤", 5, "s", pick("initialize", "seconds")
    yield "`initialize` of the HMM: memory", "≤", 1000, "MB", pick("initialize", "peak_mb")
    if tags := figures.get("many-tags"):
        what = f"Training and tagging with {tags['tags']:,} tags"
        yield what, "≤", 2000, "MB", pick("many-tags", "peak_mb")
