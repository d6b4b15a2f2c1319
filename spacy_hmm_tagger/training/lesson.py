"""What a pupil learns from: the teacher's sentences and a gold corpus, which counts for more."""

from collections.abc import Iterable, Iterator
from itertools import compress

from ..text.sampling import SAMPLE_TOKENS, Sample
from ..text.sentence import Sentence
from .spool import Spool

GOLD_WEIGHT = 3
_HELD_OUT_EVERY = 20  # sentences
_MOST_HELD_OUT = 30_000  # tokens
_MOST_GOLD_SAMPLED = 250_000
_MIXED_PARTS = 10


class Lesson:
    """It can be read any number of times, as can `gold`."""

    def __init__(self, taught: Iterable[Sentence], gold: Iterable[Sentence] = ()) -> None:
        self.held_out: list[Sentence] = []
        self._gold = gold
        self._taught = Spool(_deferring_to(gold, self._holding_out(taught)))

    def __iter__(self) -> Iterator[Sentence]:
        yield from self._taught
        yield from _weighted(self._gold)

    def sample(self) -> list[Sentence] | None:
        """For the second look: as much gold as taught text, so that it serves both kinds."""
        gold = list(_weighted(_sample(self._gold, _MOST_GOLD_SAMPLED)))
        if not gold:
            return None
        taught = _sample(self._taught, max(SAMPLE_TOKENS, sum(map(len, gold))))
        return [
            sentence
            for n in range(_MIXED_PARTS)  # so that each fold gets some of both
            for text in (gold, taught)
            for sentence in text[
                len(text) * n // _MIXED_PARTS : len(text) * (n + 1) // _MIXED_PARTS
            ]
        ]

    def _holding_out(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        room = _MOST_HELD_OUT
        for number, sentence in enumerate(sentences, 1):
            if room > 0 and number % _HELD_OUT_EVERY == 0:
                self.held_out.append(sentence)
                room -= len(sentence)
            else:
                yield sentence


def _weighted(gold: Iterable[Sentence]) -> Iterator[Sentence]:
    for sentence in gold:
        yield from [sentence] * GOLD_WEIGHT  # in a row, so that a fold takes out all copies


def _sample(sentences: Iterable[Sentence], tokens: int) -> list[Sentence]:
    sample = Sample(tokens)
    for sentence in sentences:
        sample.add(sentence)
    return sample.sentences


def _deferring_to(gold: Iterable[Sentence], taught: Iterable[Sentence]) -> Iterator[Sentence]:
    """Drop the teacher's lemma and universal tag of each tagged word that has them in `gold`."""
    settled: dict[str, set[tuple[str, str]]] = {"pos": set(), "lemmas": set()}
    for sentence in gold:
        for column, pairs in settled.items():
            pairs.update(compress(_pairs(sentence), getattr(sentence, column) or ()))
    for sentence in taught:
        for column, pairs in settled.items():
            if pairs and (values := getattr(sentence, column)):
                given = zip(_pairs(sentence), values, strict=True)
                setattr(sentence, column, ["" if pair in pairs else value for pair, value in given])
        yield sentence


def _pairs(sentence: Sentence) -> Iterator[tuple[str, str]]:
    return zip(sentence.words, sentence.tags, strict=True)
