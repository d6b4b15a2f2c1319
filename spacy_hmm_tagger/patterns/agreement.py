"""Whether what a match takes for a subject or an object is one, by the clause that it lies in."""

from collections.abc import Sequence

from .grammar.analysis import Analysis
from .grammar.clauses import MAX_ADVERBIALS, Clause, Part
from .grammar.roles import Role
from .language.automaton import Step
from .language.syntax import AMOUNT, CLASS, HEAD, LEMMA

_ANY_VERB = frozenset({CLASS + "VERB", HEAD + "VERB"})
_ANY_PREPOSITION = frozenset(CLASS + tag for tag in ("ADP", "IN", "APPR", "APPRART"))


def fits_text(sentence: Analysis, steps: Sequence[Step]) -> bool:
    """For a match in the order of the text. Only its first and its last phrase are in doubt."""
    clause_of = sentence.clause_of_verb
    verbs = [number for number, step in enumerate(steps) if step.edge.head in clause_of]
    if not verbs:
        return True
    first, last = steps[verbs[0]], steps[verbs[-1]]
    is_attribute = _describes_noun(clause_of[first.edge.head], first, steps)
    if is_attribute or _takes_possessive(sentence, steps):
        return False
    has_subject = _is_one_slot(sentence, steps[: verbs[0]])
    if has_subject and _is_false_subject(sentence, clause_of[first.edge.head], steps[0], first):
        return False
    clause = clause_of[last.edge.head]
    if last.edge.head != clause.verb:
        return True
    if _is_lemma(last) and _leaves_particle(sentence, clause, last, steps):
        return False
    return not (
        _is_one_slot(sentence, steps[verbs[-1] + 1 :])
        and _is_false_object(sentence, clause, last, steps[-1], has_subject)
    )


def fits_clause(sentence: Analysis, clause: Clause, steps: Sequence[Step]) -> bool:
    """For a match that takes the clause's parts in plain order."""
    verb = next(step for step in steps if step.edge.start == clause.verb)
    is_any_verb = _is_any_verb(verb)
    if _describes_noun(clause, verb, steps) or _takes_possessive(sentence, steps):
        return False
    if not is_any_verb and _leaves_particle(sentence, clause, verb, steps):
        return False
    taken = {step.edge.head for step in steps}
    is_alone = sentence.is_german and verb is steps[-1] and clause.finite not in taken
    if is_alone and not (is_any_verb or _is_lemma(verb)):
        return False  # `Y gegründet` asks for the object before it
    adverbs = (*clause.group, *(part.start for part in clause.adverbials))
    if any(sentence.says_almost(at) and at not in taken for at in adverbs):
        return False
    # "gives Bo a trap" is no `X <give> Y` with Bo, and "becomes a genius" no `X VERB Y`.
    direct = clause.subject if clause.is_passive else clause.direct_object
    if _has(clause.complement, taken) and not _has(direct, taken) and (direct or is_any_verb):
        return False
    if is_any_verb and _has(direct, {step.edge.head for step in steps if _is_figure(step)}):
        return False
    if is_any_verb and _takes_attribute(sentence, clause, steps, taken):
        return False
    if any(_crosses_members(part, clause, taken) for part in clause.arguments if part.conjuncts):
        return False
    # "last week" and "1990" say when. A slot takes them only after a preposition.
    slots = {step.edge.head for step in steps if step.term.slot}
    return not any(part.role == Role.NOUN and _has(part, slots) for part in clause.adverbials)


def takes_particle(sentence: Analysis, clause: Clause, steps: Sequence[Step]) -> bool:
    """As `<einstellen>` takes "ein" in "stellt einen Koch ein", without a step of its own."""
    return sentence.is_german and any(
        step.edge.head == clause.verb and _is_lemma(step) for step in steps
    )


def _has(part: Part | None, words: set[int]) -> bool:
    return part is not None and any(
        not words.isdisjoint(range(member.start, member.end)) for member in part.members
    )


def _describes_noun(clause: Clause, verb: Step, steps: Sequence[Step]) -> bool:
    """ "People using tools" is no `X VERB Y`, though it is a `VERB Y`."""
    return (
        clause.finite is None
        and _is_any_verb(verb)
        and _has(clause.subject, {step.edge.head for step in steps})
    )


def _takes_attribute(
    sentence: Analysis, clause: Clause, steps: Sequence[Step], taken: set[int]
) -> bool:
    """As `X VERB ADP Y` would in "buys a house *in Leeds*".

    After a common noun, most prepositions go with the noun. So one counts for the verb only if the
    pattern spells out either of them, or takes the noun as well.
    """
    prepositions = {
        step.edge.start for step in steps if not _ANY_PREPOSITION.isdisjoint(step.term.keys)
    }
    return bool(prepositions) and any(
        (noun := part.members[-1].last).end in prepositions
        and sentence.roles[noun.head] == Role.NOUN
        and not (noun.is_time or _has(part, taken))
        for part in (*clause.arguments, *clause.adverbials[:MAX_ADVERBIALS])
    )


def _crosses_members(first: Part, clause: Clause, taken: set[int]) -> bool:
    """In "sold the house to Al and the farm to Bo", each of a list has its own adverbial."""
    before = {member.last.end: member for member in first.members}
    own = [part for part in clause.adverbials[:MAX_ADVERBIALS] if part.start in before]
    if len(own) < 2 or not _has(first, taken):
        return False
    members = (before[part.start] for part in own if _has(part, taken))
    return any(taken.isdisjoint(range(member.start, member.end)) for member in members)


def _takes_possessive(sentence: Analysis, steps: Sequence[Step]) -> bool:
    """As `Y:PRON` would take "his" for the object in "does his job"."""
    term, edge, _ = steps[-1]
    return (
        HEAD + "PRON" in term.keys
        and sentence.roles[edge.head] == Role.DETERMINER
        and edge.head in sentence.phrase_at
    )


def _is_any_verb(step: Step) -> bool:
    return not _ANY_VERB.isdisjoint(step.term.keys)


def _is_lemma(step: Step) -> bool:
    return any(key.startswith(LEMMA) for key in step.term.keys)


def _is_figure(step: Step) -> bool:
    """After just any verb, a bare figure more often says how much than what: "rose 3.5"."""
    return step.edge.keys == {AMOUNT}


def _leaves_particle(sentence: Analysis, clause: Clause, verb: Step, steps: Sequence[Step]) -> bool:
    """As `turns` does in "turns down", and `<stellen>` in "stellt ein"."""
    if clause.particle is None or any(step.edge.start == clause.particle for step in steps):
        return False
    if not sentence.is_german:
        return True
    whole = sentence.lower[clause.particle] + sentence.words[clause.verb].lemma
    return _is_lemma(verb) and LEMMA + whole not in verb.term.keys


def _is_one_slot(sentence: Analysis, steps: Sequence[Step]) -> bool:
    """Whether, adverbs aside, the steps lie in one noun phrase and end in a slot."""
    inside = [step for step in steps if sentence.roles[step.edge.head] not in Role.ADVERBS]
    phrase = sentence.phrase_at.get(inside[0].edge.start) if inside else None
    return phrase is not None and bool(inside[-1].term.slot) and inside[-1].edge.end <= phrase.end


def _is_false_subject(sentence: Analysis, clause: Clause, first: Step, verb: Step) -> bool:
    """As "Spain" is in "the king of Spain invents", and "Verein" in "Den Verein gründete Bo"."""
    is_finite = verb.edge.head == clause.finite or not (sentence.is_german or clause.finite is None)
    if not (is_finite or _is_lemma(verb) or _is_any_verb(verb)):
        return False  # `X using Y` and `Y gegründet` speak of neighbours
    if clause.is_passive and _is_lemma(verb) and verb.edge.head == clause.verb:
        return True
    return not _has(clause.subject, {first.edge.start})


def _is_false_object(
    sentence: Analysis, clause: Clause, verb: Step, slot: Step, has_subject: bool
) -> bool:
    """As "Roadrunner" is in "Coyote says Roadrunner invents a trap"."""
    head = {slot.edge.head}
    if _has(clause.direct_object, head):
        return _is_any_verb(verb) and _is_figure(slot)
    if _is_any_verb(verb) and (has_subject or not sentence.is_german):
        is_kept_by_passive = clause.is_passive and _has(clause.complement, head)  # "was given Y"
        return has_subject or not is_kept_by_passive
    if _is_lemma(verb):
        return clause.direct_object is not None or not _has(clause.complement, head)
    part = sentence.part_of(slot.edge.head)
    if part and part in clause.adverbials:
        return clause.direct_object is not None or _is_figure(slot)
    return not sentence.is_german and part is not None and part in sentence.subjects
