"""A clause in plain order: subject, verb, objects, adverbials."""

from collections.abc import Iterable, Iterator, Sequence

from .grammar.analysis import Analysis
from .grammar.clauses import MAX_ADVERBIALS, Clause, Part
from .grammar.english import lexicon as english
from .language.any_order import Option, Place, Reading, Stretch
from .language.automaton import Edge


def readings(
    sentence: Analysis, clause: Clause, edges: Sequence[Sequence[Edge]], from_verb: bool
) -> Iterator[Reading]:
    """A passive has two: as it stands, and as the active clause that says the same.

    Parts that no pattern has a term for, as `edges` tells, are left out. With `from_verb`, there is
    also a reading that begins at the verb.
    """
    subjects = [clause.subject, clause.agent]
    if not (from_verb or any(part and has_edges(part, edges) for part in subjects)):
        return
    adverbials = [part for part in clause.adverbials[:MAX_ADVERBIALS] if edges[part.start]]
    particle = [] if clause.particle is None else [_word(clause.particle)]
    verb = _word(clause.verb, is_required=True)

    def after_verb(objects: Iterable[Part | None], less: Part | None = None) -> list[Place]:
        places = [Place(_options(part)) for part in objects if part]
        others = (part for part in adverbials if part is not less)
        options = [option for part in others for option in _options(part, with_preposition=True)]
        free = [Place(options, repeats=True)] if options else []
        if sentence.is_german:
            return [*(free if places else ()), *places, *free]
        return [*particle, *places, *free]

    def reading(subject: Part | None, before: list[Place], after: list[Place]) -> Reading:
        first = [Place(_options(subject), is_required=True)] if subject else []
        closing = particle if sentence.is_german else []
        return Reading([*first, *before, verb, *after, *closing], len(first) + len(before))

    objects = (clause.complement, clause.direct_object)
    if clause.is_passive:
        rest = after_verb((clause.complement, clause.subject), less=clause.agent)
        if clause.agent:
            yield reading(clause.agent, [], rest)
        if from_verb:
            yield reading(None, [], rest)
    elif from_verb:
        yield reading(None, [], after_verb(objects))
    if not clause.subject:
        return
    helpers = [word for word in clause.group if word != clause.verb]
    if not sentence.is_german:
        before = [
            _word(word, clause.is_passive and sentence.lower[word] in english.BE)
            for word in helpers
        ]
        if not clause.is_passive or helpers:
            yield reading(clause.subject, before, after_verb(objects))
        return
    if not clause.is_passive:
        yield reading(clause.subject, [], after_verb(objects))
    if clause.finite is not None and clause.finite != clause.verb and edges[clause.finite]:
        before = [_word(clause.finite, is_required=True), *after_verb(objects)]
        yield reading(clause.subject, before, [_word(w) for w in helpers if w != clause.finite])


def has_edges(part: Part, edges: Sequence[Sequence[Edge]]) -> bool:
    return any(edges[part.start : part.members[-1].end])


def _word(index: int, is_required: bool = False) -> Place:
    return Place([Option((Stretch(index, (index + 1,)),), index)], is_required)


def _options(part: Part, with_preposition: bool = False) -> list[Option]:
    """One for each member of a list, since they share their preposition."""
    options = []
    for member in part.members:
        ends = (member.end, *(attribute.end for attribute in member.attributes))
        stretches: tuple[Stretch, ...] = (Stretch(member.phrase_start, ends),)
        if with_preposition and part.phrase_start > part.start:
            stretches = (Stretch(part.start, (part.start + 1,)), *stretches)
        options.append(Option(stretches, part.start))
    return options
