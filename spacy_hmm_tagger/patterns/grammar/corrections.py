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
    """In the context `before < ROLE = NEW_ROLE > after`, the word in angles gets the new role.

    The rule may be confined to a set of `words` in lower case, by a `test` of the word's text, or
    to a set of `following` words.
    """

    def __init__(
        self,
        context: str,
        words: frozenset[str] | None = None,
        test: Callable[[str], object] | None = None,
        following: frozenset[str] | None = None,
    ) -> None:
        before, word, role, after = re.split(r"(?<!\S)[<=>](?!\S)", context)
        self.role: str = getattr(Role, role.strip())
        self.words, self._test, self._following = words, test, following
        self.find = rule(f"{word} (?= {after} )").search
        self.is_in = rule(f"{before} {word} {after}").search
        self._ends_context = rule(f"{before} $").search

    def places(self, row: str, words: Sequence[Word], lower: Sequence[str]) -> Iterator[int]:
        """`row` begins with an `EDGE`."""
        found = self.find(row, 1)
        while found:
            at = found.start()
            text = words[at - 1].text
            if (
                (not self.words or text.lower() in self.words)
                and (not self._test or self._test(text))
                and (not self._following or lower[at] in self._following)
                and self._ends_context(row, max(at - _REACH, 0), at)
            ):
                yield at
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
        if (correction.words and present.isdisjoint(correction.words)) or not correction.find(row):
            continue
        if correction.is_in(row) and (places := list(correction.places(row, words, lower))):
            for at in places:
                roles[at] = correction.role
            row = "".join(roles)
    return lower, row[1:].translate(ROLE_OF_FORM)
