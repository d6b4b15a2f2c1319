"""The facts about a word that a rule can test. A word may have several values of a feature."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from ..text.spelling import known_spelling, normalize

AFFIX_LENGTHS = (1, 2, 3, 4)
_CLAUSE_MARKS = "-,;:.?!()[]、，；：。？！（）،؛؟।"


class TagDictionary:
    """The tags that each word had in training, the most frequent first."""

    def __init__(self, tags: dict[str, tuple[str, ...]]) -> None:
        self.tags = tags

    @classmethod
    def from_counts(cls, counts: Counter[tuple[str, str]]) -> "TagDictionary":
        tags: dict[str, tuple[str, ...]] = {}
        for (word, tag), _ in counts.most_common():
            tags[word] = (*tags.get(word, ()), tag)
        return cls(tags)

    def without(
        self, counts: Counter[tuple[str, str]], part: Counter[tuple[str, str]]
    ) -> "TagDictionary":
        """The dictionary of `counts`, which this is, less a part of them."""
        tags = dict(self.tags)
        for word in {word for word, _ in part}:
            left = {tag: counts[word, tag] - part.get((word, tag), 0) for tag in tags[word]}
            if kept := [tag for tag, count in left.items() if count > 0]:
                tags[word] = tuple(sorted(kept, key=left.__getitem__, reverse=True))
            else:
                del tags[word]
        return TagDictionary(tags)

    @cached_property
    def tagset(self) -> frozenset[str]:
        return frozenset(tag for tags in set(self.tags.values()) for tag in tags)

    @cached_property
    def suffixes_after(self) -> dict[str, list[str]]:
        return _grouped((word[:-n], word[-n:]) for word in self.tags for n in _cuts(word))

    @cached_property
    def prefixes_before(self) -> dict[str, list[str]]:
        return _grouped((word[n:], word[:n]) for word in self.tags for n in _cuts(word))


class Word:
    """A normalized word type, with the words that ever stand next to it in the text at hand."""

    __slots__ = ("dictionary", "follows", "precedes", "tags", "text")

    def __init__(
        self,
        text: str,
        dictionary: TagDictionary,
        follows: Sequence[str] = (),
        precedes: Sequence[str] = (),
    ) -> None:
        self.text, self.dictionary = text, dictionary
        self.follows, self.precedes = follows, precedes
        known = dictionary.tags
        self.tags = known.get(text) or known.get(known_spelling(text, known), ())


def ends_clause(word: str) -> bool:
    return not word.strip(_CLAUSE_MARKS)


def shape(word: str) -> str:
    if word.isalpha():
        if word[0].isupper():
            return "upper" if len(word) > 1 and word.isupper() else "capitalised"
        return "lower" if word == word.lower() else "mixed"
    if any(map(str.isalpha, word)):
        return "capitalised" if word[0].isupper() else "mixed"
    return "number" if any(map(str.isdigit, word)) else "symbol"


def _other_case(word: Word) -> tuple[str, ...]:
    for twin in (word.text.lower(), word.text.capitalize(), word.text.upper()):
        if twin != word.text and twin in word.dictionary.tags:
            return word.dictionary.tags[twin][:1]
    return ()


def _cuts(word: str) -> tuple[int, ...]:
    """The lengths of the affixes that leave something of the word."""
    return AFFIX_LENGTHS[: len(word) - 1]


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for key, value in pairs:
        groups.setdefault(key, []).append(value)
    return groups


FEATURES: dict[str, Callable[[Word], Iterable[str]]] = {
    "word": lambda w: (w.text,),
    "lower": lambda w: (normalize(w.text.lower()),),
    "shape": lambda w: (shape(w.text),),
    "prefix": lambda w: [w.text[:n] for n in AFFIX_LENGTHS[: len(w.text)]],
    "suffix": lambda w: [w.text[-n:] for n in AFFIX_LENGTHS[: len(w.text)]],
    "char": lambda w: dict.fromkeys(w.text),
    "cut_prefix": lambda w: [w.text[:n] for n in _cuts(w.text) if w.text[n:] in w.dictionary.tags],
    "cut_suffix": lambda w: [
        w.text[-n:] for n in _cuts(w.text) if w.text[:-n] in w.dictionary.tags
    ],
    "add_prefix": lambda w: w.dictionary.prefixes_before.get(w.text, ()),
    "add_suffix": lambda w: w.dictionary.suffixes_after.get(w.text, ()),
    "follows": lambda w: w.follows,
    "precedes": lambda w: w.precedes,
    "may_be": lambda w: w.tags,
    "other_case": _other_case,
}
NEIGHBOUR_FEATURES = frozenset({"follows", "precedes"})
TAG_FEATURES = frozenset({"tag", "may_be", "other_case"})  # their values are tags
SHAPES = ("lower", "capitalised", "upper", "mixed", "number", "symbol")


def with_neighbours(
    words: Sequence[Word] | Mapping[int, Word], rows: Sequence[int], starts: Sequence[bool]
) -> dict[int, Word]:
    """For each row that occurs in a text, its word with `follows` and `precedes` filled in."""
    pairs = dict.fromkeys((rows[i - 1], rows[i]) for i in range(1, len(rows)) if not starts[i])
    follows = _grouped((words[right].text, words[left].text) for left, right in pairs)
    precedes = _grouped((words[left].text, words[right].text) for left, right in pairs)
    in_text = ((row, words[row]) for row in dict.fromkeys(rows))
    return {
        row: Word(w.text, w.dictionary, follows.get(w.text, ()), precedes.get(w.text, ()))
        for row, w in in_text
    }
