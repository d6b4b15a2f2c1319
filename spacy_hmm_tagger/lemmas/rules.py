"""Learning how the words of one tag turn into their lemmas. Each word type counts once."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ._lemmatizer import Dictionary
from ._spelling import Casing, Shape, edited_stems, recased, shape_of, shared_start
from .edits import EndEdit, StemEdit, find_edits

_LONGEST_ENDING = 6
_EDITS_FOR_AN_ENDING = 3
_BACKOFF_WEIGHT = 3  # Witten-Bell's count of types is multiplied by this
_SETTLED = 0.9  # a longer ending that only confirms an edit of this probability is left out
_LEAST_STEM_EDITS = 2
_TRUST_PRIOR = 2  # words' worth of weight for a tag's overall trust in the dictionary


class TagRules(NamedTuple):
    """Plain data, which is saved as it is."""

    casings: list[int]  # by the word's `Shape`
    # Each end edit, and the stem edits that go with it, with their probability where they fit.
    edits: list[tuple[EndEdit, list[tuple[StemEdit, float]]]]
    endings: list[tuple[str, list[tuple[int, float]]]]  # numbers of `edits`, the likeliest first
    trusts_dictionary: bool
    exceptions: list[str]  # the kinds of entry for which the opposite holds


def learn_rules(
    lemmas: Mapping[str, str], lower_lemmas: Mapping[str, str], dictionary: Dictionary
) -> TagRules:
    """Both map words to lemmas, the second one the words in lower case."""
    words: list[tuple[str, EndEdit]] = []
    stems: defaultdict[EndEdit, list[str]] = defaultdict(list)
    stem_edits: defaultdict[EndEdit, Counter[StemEdit]] = defaultdict(Counter)
    for word, lemma in lower_lemmas.items():
        stem_edit, end_edit = find_edits(word, lemma.lower())
        if stem := word.removesuffix(end_edit.cut):  # nothing is to be learnt from `is`, `be`
            words.append((word, end_edit))
            stems[end_edit].append(stem)
            if stem_edit:
                stem_edits[end_edit][stem_edit] += 1
    numbers: dict[EndEdit, int] = {}
    endings = [
        (ending, [(numbers.setdefault(edit, len(numbers)), p) for edit, p in likeliest])
        for ending, likeliest in _ending_tree("", words, {})
    ]
    edits = [(edit, _rates(stem_edits[edit], stems[edit])) for edit in numbers]
    return TagRules(_casings(lemmas), edits, endings, *_trust(lower_lemmas, dictionary))


def _ending_tree(
    ending: str, words: list[tuple[str, EndEdit]], shorter: Mapping[EndEdit, float]
) -> Iterator[tuple[str, list[tuple[EndEdit, float]]]]:
    """P(edit | ending), interpolated with the shorter endings, for as long as the words differ."""
    counts = Counter(edit for _, edit in words)
    is_uniform = len(counts) == 1
    if is_uniform and shorter.get(words[0][1], 0) > _SETTLED:
        return
    fitting = {edit: count for edit, count in counts.items() if len(edit.cut) <= len(ending)}
    backoff = _BACKOFF_WEIGHT * len(counts)
    total = sum(fitting.values()) + backoff
    mixed = {edit: p * backoff / total for edit, p in shorter.items()}
    for edit, count in fitting.items():
        mixed[edit] = mixed.get(edit, 0) + count / total
    likeliest = sorted(mixed.items(), key=lambda item: -item[1])[:_EDITS_FOR_AN_ENDING]
    yield ending, likeliest
    if len(ending) < _LONGEST_ENDING and not (is_uniform and fitting):
        longer: defaultdict[str, list[tuple[str, EndEdit]]] = defaultdict(list)
        for entry in words:
            if len(entry[0]) > len(ending):
                longer[entry[0][-len(ending) - 1 :]].append(entry)
        for longer_ending, group in longer.items():
            yield from _ending_tree(longer_ending, group, mixed)


def _rates(counts: Counter[StemEdit], stems: list[str]) -> list[tuple[StemEdit, float]]:
    return [
        (edit, count / (1 + max(count, sum(bool(edited_stems(s, edit[:])) for s in stems))))
        for edit, count in counts.items()
        if count >= _LEAST_STEM_EDITS
    ]


def _casings(lemmas: Mapping[str, str]) -> list[int]:
    right = [[0] * len(Casing) for _ in Shape]
    for word, lemma in lemmas.items():
        row, lower = right[shape_of(word)], lemma.lower()
        for casing in range(len(row)):
            row[casing] += recased(lower, word, casing) == lemma
    # For a shape that the tag never had, its other words with capitals decide.
    overall = [sum(column) for column in zip(*right[Shape.TITLE :], strict=True)]
    rows = [row if any(row) else overall for row in right]
    return [row.index(max(row)) for row in rows]


def _trust(lemmas: Mapping[str, str], dictionary: Dictionary) -> tuple[bool, list[str]]:
    """The dictionary has no tags: `gründen` is right for `gegründete` as a verb alone."""
    right: Counter[str] = Counter()
    listed: Counter[str] = Counter()
    for word, lemma in lemmas.items():
        if entry := dictionary.get(word, shape_of(lemma) != Shape.LOWER):
            kind = "=" if entry == word else "+" + entry[shared_start(word, entry) :]
            listed[kind] += 1
            right[kind] += entry == lemma.lower()
    share = (right.total() + 1) / (listed.total() + 2)
    trusts = share > 0.5
    return trusts, [
        kind
        for kind, count in listed.items()
        if ((right[kind] + _TRUST_PRIOR * share) / (count + _TRUST_PRIOR) > 0.5) != trusts
    ]
