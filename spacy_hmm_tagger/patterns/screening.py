"""Ruling a sentence out from what every match needs, before its clauses are looked for."""

from collections.abc import Sequence

from .grammar.analysis import Analysis
from .grammar.roles import Role
from .language.syntax import AMOUNT, EXACT_WORD, HEAD, WORD, Choice, Node, Repeat, Series, Term
from .lattice import SAME_WORDS

_NOUN_KEYS = frozenset({HEAD + "NOUN", HEAD + "PROPN", AMOUNT})


class Screen:
    def __init__(self, patterns: Sequence[Node], strict: bool) -> None:
        anchors = list(map(_anchors, patterns))
        self._anchors = set().union(*anchors) if all(anchors) else None
        # Strict mode goes by the tags, which the roles may overrule.
        self._nouns = 0 if strict else min(map(_fewest_nouns, patterns), default=0)

    def passes(self, sentence: Analysis) -> bool:
        if self._anchors is not None and self._anchors.isdisjoint(sentence.lower):
            return False
        heads = Role.NOUNS + Role.DAY + Role.NUMBER
        return sum(map(sentence.roles.count, heads)) >= self._nouns


def _fewest_nouns(node: Node) -> int:
    match node:
        case Term(keys):
            return int(keys <= _NOUN_KEYS)
        case Series(parts):
            return sum(map(_fewest_nouns, parts))
        case Choice(options):
            return min(map(_fewest_nouns, options))
        case Repeat(part, optional):
            return 0 if optional else _fewest_nouns(part)


def _anchors(node: Node) -> set[str]:
    """Words of which every match has one."""
    match node:
        case Term(keys):
            words = {
                key.partition(" ")[2].lower() for key in keys if key.startswith((WORD, EXACT_WORD))
            }
            return set() if words & SAME_WORDS.keys() else words
        case Series(parts):
            return max(map(_anchors, parts), key=lambda words: min(map(len, words), default=0))
        case Choice(options):
            each = list(map(_anchors, options))
            return set().union(*each) if all(each) else set()
        case Repeat(part, optional):
            return set() if optional else _anchors(part)
