"""Ruling sentences and clauses out from what every match needs, before a match is looked for."""

from collections.abc import Sequence

from .grammar.analysis import Analysis
from .grammar.clauses import Clause, Part
from .grammar.roles import Role, rule
from .language.syntax import AMOUNT, CLASS, HEAD, Choice, Node, Repeat, Series, Term
from .lattice import spellings

_NOUN_KEYS = frozenset({HEAD + "NOUN", HEAD + "PROPN", AMOUNT})
_VERB = rule("VERBS (?! [BREAKS VERBS AND] )")  # with room for an object after it
_SLOT_HEADS = Role.NOUNS + Role.DAY + Role.NUMBER


class Screen:
    def __init__(self, patterns: Sequence[Node], strict: bool) -> None:
        anchors = list(map(_anchors, patterns))
        self._anchors = set().union(*anchors) if all(anchors) else None
        # Strict mode goes by the tags, which the roles may overrule.
        self._nouns = 0 if strict else min(map(_fewest_nouns, patterns), default=0)
        self._needs_object = not strict and all(map(_is_subject_verb_object, patterns))

    def passes(self, sentence: Analysis) -> bool:
        if self._anchors is not None and self._anchors.isdisjoint(sentence.lower):
            return False
        roles = sentence.roles
        if not self._needs_object:
            return sum(map(roles.count, _SLOT_HEADS)) >= self._nouns
        heads = [roles[phrase.head] for phrase in sentence.phrases]
        if len(heads) - heads.count(Role.PRONOUN) < 2:
            return False
        return any(self.admits(roles, clause) for clause in sentence.clauses) or (
            _has_stray_verb(sentence)
        )

    def admits(self, roles: str, clause: Clause) -> bool:
        if not self._needs_object:
            return True
        other = clause.agent if clause.is_passive else clause.direct_object
        return _has_noun(roles, other) and _has_noun(roles, clause.subject)


def _has_noun(roles: str, part: Part | None) -> bool:
    return part is not None and (
        roles[part.head] != Role.PRONOUN or any(_has_noun(roles, other) for other in part.conjuncts)
    )


def _has_stray_verb(sentence: Analysis) -> bool:
    """A full verb that is no clause's main verb matches by its neighbours alone."""
    main = {clause.verb for clause in sentence.clauses}
    return any(
        verb.start() not in main and sentence.words[verb.start()].pos == "VERB"
        for verb in _VERB.finditer(sentence.roles)
    )


def _is_subject_verb_object(node: Node) -> bool:
    """Such a pattern has no word to screen by, but takes only a subject and its direct object."""
    match node:
        case Series((Term(subject), Term(verb), Term(direct))):
            return subject | direct <= _NOUN_KEYS and verb <= {CLASS + "VERB", HEAD + "VERB"}
    return False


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
            return spellings(keys)
        case Series(parts):
            return max(map(_anchors, parts), key=lambda words: min(map(len, words), default=0))
        case Choice(options):
            each = list(map(_anchors, options))
            return set().union(*each) if all(each) else set()
        case Repeat(part, optional):
            return set() if optional else _anchors(part)
