"""Rules that overrule a word's tag where its neighbours rule the tag out."""

import re
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter

from .roles import ROLE_OF_FORM, Role, rule
from .tagged_words import Word

_TAG, _POS = attrgetter("tag"), attrgetter("pos")
_PADDING = 3  # so that a grammar may look this far beyond either end of the sentence
_REACH = 24  # words that a correction looks back


class Correction:
    """In the context `before < ROLE = NEW_ROLE > after`, the words in angles get the new role.

    The rule may be confined to a set of `words` in lower case, such as "as well as", by a `test` of
    their text, to a set of `following` words, or to any but those in `unless_before`.
    """

    def __init__(
        self,
        context: str,
        words: frozenset[str] | None = None,
        test: Callable[[str], object] | None = None,
        following: frozenset[str] | None = None,
        unless_before: frozenset[str] = frozenset(),
    ) -> None:
        before, word, role, after = re.split(r"(?<!\S)[<=>](?!\S)", context)
        self.role: str = getattr(Role, role.strip())
        self._words, self._test, self._following = words, test, following
        self._unless_before = unless_before
        self.signs = {max(text.split(), key=len) for text in words or ()}  # one word of each
        self.find = rule(f"{word} (?= {after} )").search
        self.is_in = rule(f"{before} {word} {after}").search
        self._ends_context = rule(f"{before} $").search

    def places(self, row: str, words: Sequence[Word], lower: Sequence[str]) -> Iterator[int]:
        """`row` begins with an `EDGE`."""
        found = self.find(row, 1)
        while found:
            at, end = found.span()
            text = words[at - 1].text
            if end > at + 1:
                text = " ".join(word.text for word in words[at - 1 : end - 1])
            if (
                (not self._words or text.lower() in self._words)
                and (not self._test or self._test(text))
                and (not self._following or lower[end - 1] in self._following)
                and lower[end - 1] not in self._unless_before
                and self._ends_context(row, at - _REACH, at)
            ):
                yield from range(at, end)
            found = self.find(row, at + 1)


def corrected_roles(
    words: Sequence[Word], lookup: Callable[[str, str, str], str], corrections: Sequence[Correction]
) -> tuple[list[str], str]:
    """The words in lower case and their roles. Both go on beyond the last word.

    Each correction sees the work of the earlier ones.
    """
    lower = [word.text.lower() for word in words]
    roles = [Role.EDGE, *map(lookup, lower, map(_TAG, words), map(_POS, words))]
    roles += Role.EDGE * _PADDING
    lower += [""] * _PADDING
    row, present = "".join(roles), set(lower)
    for correction in corrections:
        if (correction.signs and present.isdisjoint(correction.signs)) or not correction.find(row):
            continue
        if correction.is_in(row) and (places := list(correction.places(row, words, lower))):
            for at in places:
                roles[at] = correction.role
            row = "".join(roles)
    return lower, row[1:].translate(ROLE_OF_FORM)
