"""English verb groups: auxiliaries and adverbs, then the main verb."""

from collections.abc import Sequence

from ..clauses import MAX_ASIDE, Clause, Part
from ..roles import Role, rule
from ..tagged_words import Word
from . import lexicon
from .parts import MAX_MODIFIERS, Parts
from .roles import is_auxiliary

_MAX_DISTANCE = 20  # words between a subject and its verb
_AFTER_VERB_ONLY = Role.DETERMINER + Role.ADJECTIVE + Role.PRONOUN + Role.VERBS
_BEFORE_SUBJECT = Role.SUBORDINATOR + Role.EDGE + Role.AND  # "asks that Congress pass laws"
_ENDS_IN_PLACE = rule("NAME COMMA NAME COMMA $")  # "Acme, based in *Reno, Nevada,* sells"
_LOOK_ALIKE = {"VBN": "VBD", "VBP": "VB"}


def main_verb(row: Parts, at: int) -> int:
    """The place of "building" in "has not been building", given that of "has"."""
    parts = row.parts
    for _ in range(MAX_MODIFIERS):
        if not is_auxiliary(row.words[parts[at].start]):
            break
        following = row.after_adverbs(at + 1)
        if (
            parts[following].role == Role.COMMA == parts[following + 2].role
            and row.words[parts[at].start].tag == "MD"
        ):
            following = row.after_adverbs(following + 3)  # "must, therefore, build"
        role = parts[following].role
        if role not in Role.VERBS or (role == Role.FINITE and row.text(following) in lexicon.BE):
            break  # "all that Bo has is a trap"
        at = following
    return at


def form_of(row: Parts, verb: int) -> str:
    """Forms that are spelt alike count as one, since taggers confuse them."""
    tag = row.words[verb].tag
    return _LOOK_ALIKE.get(tag, tag)


def is_passive(row: Parts, clause: Clause) -> bool:
    """A form of "be", then a verb that does not end in "-ing"."""
    verbs = [word for word in clause.group if row.roles[word] in Role.VERBS]
    if len(verbs) < 2 or row.lower[clause.verb].endswith("ing"):
        return False
    auxiliary = row.lower[verbs[-2]]
    if auxiliary == "'s":  # before an object it is "has"
        return row.roles[clause.verb + 1] not in Role.DETERMINER + Role.NOUNS
    return auxiliary in lexicon.BE


def fits_subject(row: Parts, clause: Clause, subject: Part, verb: int) -> bool:
    """A subject that is far away or of the wrong number counts only if word order confirms it."""
    tag = row.words[verb].tag
    if clause.follows_subject and not _reaches(row, subject, verb):
        return False
    if subject.end == verb:
        return not may_be_in_compound(row.words, row.roles, verb)
    is_countable = row.roles[subject.head] == Role.NOUN and not subject.conjuncts
    return not is_countable or tag != ("VBZ" if row.is_plural(subject) else "VBP")


def may_be_in_compound(words: Sequence[Word], roles: str, verb: int) -> bool:
    """As "think" is in "a security think tank", but not "bless" in "God bless the king"."""
    text = words[verb].text.lower()
    return (
        words[verb].tag in ("VB", "VBP")
        and verb > 0
        and words[verb - 1].tag in ("NN", "NNP")
        and roles[verb + 1] not in _AFTER_VERB_ONLY
        and not (words[verb].tag == "VB" and roles[verb - 2] in _BEFORE_SUBJECT)
        and text not in lexicon.SAME_IN_THE_PAST
        and text not in lexicon.BE
        and text not in lexicon.HAVE
    )


def _reaches(row: Parts, subject: Part, verb: int) -> bool:
    """Whether nothing but the phrase's own modifiers can stand between it and the verb."""
    before, after = subject.start - 1, subject.last.end
    is_object = (  # "To build *a trap* takes skill", unlike "When it was built *Bo* left"
        row.roles[before] == Role.NONFINITE
        and row.lower[subject.head] not in lexicon.SUBJECT_PRONOUNS
        and row.roles[before - 1] != Role.AND
        and row.lower[before] not in lexicon.REPORTING
        and not (row.words[before].tag == "VBN" and row.lower[before - 1] in lexicon.BE)
    )
    says_when = row.lower[after] in lexicon.BEFORE_TIME_NOUN  # "Acme *this year* bought"
    is_cut_short = row.roles[after] in Role.DETERMINER + Role.POSSESSIVE and not says_when
    is_near = verb - after <= _MAX_DISTANCE and not _has_stray_comma(row, subject, verb)
    return is_near and not (is_object or is_cut_short)


def _has_stray_comma(row: Parts, subject: Part, verb: int) -> bool:
    """Commas pair up, except around a place, and after a long subject that opens the sentence."""
    between = row.roles[max(subject.members[-1].last.end, verb - MAX_ASIDE) : verb]
    if between == Role.COMMA and subject.conjuncts and row.roles[subject.last.end] == Role.COMMA:
        return False  # "Holt, as well as Reed, sells"
    if between.count(Role.COMMA) % 2 == 0 or _ENDS_IN_PLACE.search(between):
        return False
    return subject.start > 0 or between[0] == Role.COMMA or Role.FINITE in between


def share_subject(row: Parts, clause: Clause, earlier: Clause, first_verb: int) -> None:
    """In "was born in Leeds and raised in York", the second verb shares the auxiliary too."""
    clause.subject, clause.opener = earlier.subject, earlier.opener
    shares_auxiliary = (
        earlier.finite != earlier.verb
        and first_verb == clause.verb
        and form_of(row, clause.verb) == form_of(row, earlier.verb)
        and not (earlier.is_passive and row.roles[clause.verb + 1] in Role.PHRASE_WORDS)
    )
    if earlier.finite is not None:
        clause.finite = earlier.finite if shares_auxiliary else first_verb
    if shares_auxiliary:
        auxiliaries = [word for word in earlier.group[:-1] if row.roles[word] in Role.VERBS]
        clause.group[:0], clause.is_passive = auxiliaries[:3], earlier.is_passive
        clause.is_infinitive = earlier.is_infinitive
