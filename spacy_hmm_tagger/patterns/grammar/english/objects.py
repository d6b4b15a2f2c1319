"""What follows an English verb: its particle, then an indirect object, then a direct one."""

from ..clauses import Clause, Part
from ..phrases import is_year
from ..roles import Role, rule
from . import lexicon
from .parts import Parts

_MAX_REST = 12  # words of an infinitive or a that-clause that count as part of the clause
_VERB_AHEAD = rule("[^STOP]{0,20} VERBS")
_REST_OF_PHRASE = rule("""
    NOUNS
  | POSSESSIVE (?! [BREAKS AND OPEN_BRACKET PARTICLE PREPOSITION] )
  | NUMBER{1,3} ADJECTIVE? NOUNS
""")
_BEGINS_REST = Role.TO + Role.SUBORDINATOR + Role.RELATIVE + Role.NONFINITE


def read_objects(row: Parts, clause: Clause, at: int, is_subject_waiting: bool) -> int:
    """Return the place after them. An earlier subject may be waiting for the next verb."""
    parts = row.parts
    if parts[at].role == Role.PARTICLE:
        clause.particle, at = parts[at].start, at + 1
    elif _begins_with_particle(row, clause, parts[at]):
        clause.particle = parts[at].start
        parts[at].drop_preposition()
    objects: list[Part] = []
    while len(objects) < 2:
        start = at if objects else row.after_adverbs(at)
        if parts[start].is_time and parts[start].role == Role.NOUN == parts[start + 1].role:
            start += 1  # "sold last year two firms"
        if parts[start].role != Role.NOUN or (objects and not _may_follow(row, clause, start)):
            break
        if not _is_object(row, clause, start, is_subject_waiting):
            break
        clause.adverbials += parts[at:start]
        objects.append(parts[start])
        at = row.read_list(start, is_subject=False, is_subject_waiting=is_subject_waiting)
    if objects:
        _assign(row, clause, objects)
        is_particle = row.text(at) in lexicon.PARTICLES and not parts[at].phrase
        if is_particle or parts[at].role == Role.PARTICLE:
            clause.particle, at = parts[at].start, at + 1
    if parts[at].role in _BEGINS_REST:
        end = min(parts[at].start + _MAX_REST, len(row.words))
        clause.adverbials.append(Part(Role.TO, parts[at].start, end, parts[at].start))
    return at


def fill_gap(row: Parts, clause: Clause, noun: Part, at: int) -> None:
    """In "the trap that Bo built", the noun is the object that is missing after the verb."""
    verb, following = row.lower[clause.verb], row.parts[at]
    belongs_further_on = (
        following.role == Role.TO  # "the trap that Bo wants to build"
        or (following.role == Role.PREPOSITION and not following.phrase)  # "that Bo looked at"
        or verb in lexicon.REPORTING  # "that Bo says will work"
    )
    has_no_gap = clause.direct_object or clause.complement or clause.is_passive
    is_in_adverbial = noun.role == Role.PREPOSITION and row.lower[noun.start] != "of"
    if has_no_gap or belongs_further_on or is_in_adverbial or row.is_circumstance(noun):
        return
    _assign(row, clause, [noun])
    if clause.opener is None and clause.follows_subject:  # too unsure without a pronoun
        clause.complement, clause.direct_object = noun, None


def _begins_with_particle(row: Parts, clause: Clause, part: Part) -> bool:
    """Taggers see a preposition in "takes over the firm"."""
    verbs = lexicon.PHRASAL.get(row.lower[part.start], ())
    is_active = clause.subject is not None and not clause.is_passive
    return is_active and row.lower[clause.verb] in verbs and bool(part.phrase) and not part.is_time


def _is_object(row: Parts, clause: Clause, at: int, is_subject_waiting: bool) -> bool:
    """Rather than an adverbial, or the subject of the next verb."""
    part, verb = row.parts[at], row.lower[clause.verb]
    if row.lower[part.head] in lexicon.SUBJECT_PRONOUNS:
        return False
    goes_on = _REST_OF_PHRASE.match(row.roles, part.end)
    may_be_first = verb in lexicon.GIVING or row.roles[part.head] == Role.PRONOUN
    if goes_on and not (may_be_first or row.says_when_or_how_much(row.parts[at + 1])):
        return False  # only the beginning of a longer phrase
    if verb in lexicon.BEGINNING and row.text(at).endswith("ing") and part.head > part.start:
        return False  # "started building traps"
    if row.lower[part.last.end] == "ago":  # "a couple of years ago"
        return False
    if row.says_when_or_how_much(part):
        if row.lower[part.start] in lexicon.MONTHS and is_year(row.lower[part.start + 1]):
            return True  # unlike "May 3", "May 1990" needs a preposition to say when
        return verb in lexicon.SPENDING and not (
            part.is_time or row.lower[part.end] in lexicon.AFTER_MEASURE
        )
    if row.tag(at + 1) in ("VB", "VBP") and verb in lexicon.CAUSING:
        return True  # "makes Bo laugh"
    if verb in lexicon.SAYING and _VERB_AHEAD.match(row.roles, part.end):
        return False
    if is_subject_waiting:
        return True  # the next verb is needed for it, as in "Anyone who knows Bo builds traps"
    if part.attributes and verb not in lexicon.REPORTING:
        return True  # a verb after it goes with the last noun: "doubles the amount of time Bo has"
    if row.tag(at + 1) == "VB":
        return False  # "says the results confirm it"
    if verb in lexicon.REPORTING:
        return not row.begins_clause(row.end_of_list(at))
    return clause.finite is None or not row.is_verb_next(at + 1)


def _may_follow(row: Parts, clause: Clause, at: int) -> bool:
    """Whether the phrase may be a second object."""
    part = row.parts[at]
    if row.begins_clause(at) or row.roles[part.start - 1] == Role.QUOTE:
        return False
    first = row.parts[at - 1]
    if row.lower[clause.verb] in lexicon.GIVING or row.roles[first.head] == Role.PRONOUN:
        return True
    if first.attributes or row.roles[part.start - 1] == Role.NUMBER:
        return False  # "reached a price of $ 5 *a ton*"
    return row.roles[part.start] == Role.DETERMINER and not row.is_circumstance(part)


def _assign(row: Parts, clause: Clause, objects: list[Part]) -> None:
    verb = row.lower[clause.verb]
    if len(objects) == 2:
        order = reversed(objects) if verb in lexicon.APPOINTING else objects
        clause.complement, clause.direct_object = order
        return
    only = objects[0]
    head = row.lower[only.head]
    is_addressed = verb in lexicon.TELLING and lexicon.TOLD.isdisjoint([head, head[:-1]])
    is_allowed = verb in lexicon.LETTING and row.roles[only.last.end] == Role.TO
    is_linking = verb in lexicon.LINKING and not (verb in lexicon.LOOKING and clause.particle)
    if clause.is_passive or is_linking or is_addressed or is_allowed:
        clause.complement = only
    else:
        clause.direct_object = only
