"""English verb groups: auxiliaries and adverbs, then the main verb."""

from ..clauses import Clause
from ..roles import Role
from . import lexicon
from .parts import MAX_MODIFIERS, Parts
from .roles import is_auxiliary

_LOOK_ALIKE = {"VBN": "VBD", "VBP": "VB"}


def main_verb(row: Parts, at: int) -> int:
    """The place of "building" in "has not been building", given that of "has"."""
    parts = row.parts
    for _ in range(MAX_MODIFIERS):
        if not is_auxiliary(row.words[parts[at].start]):
            break
        following = at + 1
        while following - at < 4 and (
            parts[following].role in Role.ADVERBS or row.text(following) in ("all", "both")
        ):
            following += 1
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


def agrees_with_subject(row: Parts, clause: Clause) -> bool:
    """In "a security think tank", "think" does not agree with the noun before it."""
    subject, verb = clause.subject, clause.verb
    return not (
        subject
        and clause.finite == verb == subject.head + 1
        and row.words[verb].tag in ("VB", "VBP")
        and row.words[subject.head].tag in ("NN", "NNP")
        and not row.lower[subject.head].endswith("s")
        and not row.lower[verb].endswith(("s", "ed"))
        and row.lower[verb] not in lexicon.SAME_IN_THE_PAST
    )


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
