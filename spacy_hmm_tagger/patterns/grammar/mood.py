"""Whether a clause states something, asks it, makes it a condition or only says that it may be."""

from typing import Literal

from .analysis import Analysis
from .clauses import MAX_ASIDE, Clause
from .english.lexicon import ASKING
from .phrases import opens_quote
from .roles import Role

Mood = Literal["asserted", "asked", "conditional", "modal"]

_BEFORE_FRONTED_CLAUSE = Role.EDGE + Role.STOP + Role.AND + Role.QUOTE + Role.SUBORDINATOR


def find_moods(sentence: Analysis) -> dict[Clause, Mood]:
    """A main clause that has a condition is conditional itself."""
    moods = {clause: _own_mood(sentence, clause) for clause in sentence.clauses}
    main: Clause | None = None
    has_condition = False  # for the next main clause
    for clause in sorted(moods, key=lambda clause: clause.verb):
        if moods[clause] == "conditional":
            before = (clause.opener or 0) - 1
            if sentence.roles[before] in _BEFORE_FRONTED_CLAUSE or main is None:
                has_condition = True
            elif moods[main] != "asked":
                moods[main] = "conditional"
        elif clause.opener is None and clause.finite is not None:
            goes_on = main and main.subject is clause.subject and moods[main] == "conditional"
            if (has_condition or goes_on) and moods[clause] != "asked":
                moods[clause] = "conditional"
            main, has_condition = clause, False
    return moods


def _own_mood(sentence: Analysis, clause: Clause) -> Mood:
    lower, lexicon = sentence.lower, sentence.lexicon
    if clause.opener is not None:
        opener = lower[clause.opener]
        if opener in lexicon.WHETHER or (opener == "if" and lower[clause.opener - 1] in ASKING):
            return "asked"
        if opener in lexicon.CONDITIONS:
            return "conditional"
    is_main = clause.opener is None or _opens_question(sentence.roles, clause.opener)
    if clause.finite is not None and is_main and _is_in_question(sentence, clause.verb):
        return "asked"
    if clause.finite == 0 and clause.subject and len(sentence.clauses) > 1:
        return "conditional"  # "Had Holt founded Acme, ...", "Gründet Müller die Firma, ..."
    helpers = {lower[word] for word in clause.group if word != clause.verb}
    adverbs = {lower[part.start] for part in clause.adverbials if not part.phrase}  # not "May 3"
    is_future = not (clause.is_passive or helpers.isdisjoint(lexicon.FUTURE))
    if clause.is_infinitive or is_future or (helpers | adverbs) & lexicon.MODAL_WORDS:
        return "modal"
    return "asserted"


def _opens_question(roles: str, opener: int) -> bool:
    """As "which" does in `Bo asked: "And which firm bought Acme?"`, unlike a relative pronoun."""
    before = opener - 1
    for role in (Role.PREPOSITION, Role.AND, Role.QUOTE):
        before -= roles[before] == role
    return roles[opener] == Role.RELATIVE and roles[before] in Role.EDGE + Role.STOP


def _is_in_question(sentence: Analysis, verb: int) -> bool:
    """The sentence goes on after the question in `"Did Holt found Acme?" asked Bo.`"""
    lower, roles, size = sentence.lower, sentence.roles, len(sentence.words)
    stop = roles.find(Role.STOP, verb, verb + MAX_ASIDE)
    is_own = stop > 0 and not opens_quote(roles, verb, stop)  # unlike the mark in a title
    return (is_own and "?" in lower[stop]) or "?" in "".join(lower[max(size - 2, 0) : size])
