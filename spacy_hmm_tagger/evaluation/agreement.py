"""Agreement between two taggings of one text, which is the ceiling for a tagger."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..errors import TaggerError
from ..text.sentence import Sentence
from ..text.spelling import normalize
from .outcome import Outcome


class _Token(NamedTuple):
    word: str
    tag: str
    sentence: Sentence
    number: int  # of the sentence, from 1
    position: int  # in the sentence, from 0

    def describe(self) -> str:
        before = " ".join(self.sentence.words[max(self.position - 4, 0) : self.position])
        place = f"sentence {self.number}, token {self.position + 1}"
        return f"{self.word!r} ({place}" + (f", after {before!r})" if before else ")")


def pair_taggings(
    first: Iterable[Sentence], second: Iterable[Sentence], names: tuple[str, str]
) -> list[Outcome]:
    """The first text's sentences. A token that lacks a tag on either side is not scored."""
    outcomes: list[Outcome] = []
    tokens, others = _tokens(first), _tokens(second)
    while True:
        a, b = next(tokens, None), next(others, None)
        if a is None and b is None:
            break
        if a is None or b is None or normalize(a.word) != normalize(b.word):
            found = [f"has {token.describe()}" if token else "has ended" for token in (a, b)]
            raise TaggerError(
                f"{names[0]} {found[0]} where {names[1]} {found[1]}. "
                "Agreement needs the same tokens in both files."
            )
        if a.position == 0:
            outcomes.append(Outcome(a.sentence.words, [], []))
        outcomes[-1].gold.append(a.tag if b.tag else "")
        outcomes[-1].predicted.append(b.tag)
    if not any(outcome.total for outcome in outcomes):
        raise TaggerError(f"No token has a tag in both {names[0]} and {names[1]}.")
    return outcomes


def _tokens(sentences: Iterable[Sentence]) -> Iterator[_Token]:
    for number, sentence in enumerate(sentences, 1):
        for index, (word, tag) in enumerate(zip(sentence.words, sentence.tags, strict=True)):
            yield _Token(word, tag, sentence, number, index)
