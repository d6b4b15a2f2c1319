"""Lists of noun phrases: where one ends, and which phrase it goes on from."""

from collections.abc import Container, Sequence

from .clauses import MAX_CONJUNCTS, Part
from .roles import Role, word_set

_AND_SO_ON = word_set("etc. etc usw.")


def list_from(
    parts: Sequence[Part], first: int, lower: Sequence[str], joining: Container[str]
) -> int:
    """The place of the last member of "A, B and C". It is `first` if no list begins there."""
    at = last = first
    for _ in range(MAX_CONJUNCTS - 1):
        has_comma = parts[at + 1].role == Role.COMMA
        joint = parts[at + 1 + has_comma]
        has_and = lower[joint.start] in joining or joint.is_long_conjunction
        following = at + 1 + has_comma + has_and
        if lower[joint.start] in _AND_SO_ON:
            return at
        if following == at + 1 or parts[following].role != Role.NOUN:
            break
        if has_and and parts[following].is_time and parts[following + 1].role == Role.NOUN:
            following += not parts[at].last.is_time  # "die Firma und *1995* den Verein"
        if has_comma and last > first and not joint.is_long_conjunction:  # "A and B, C" is over
            break
        at = following
        if has_and:
            last = at
    return last


def repeats_preposition(before: Part, after: Part, lower: Sequence[str]) -> bool:
    """On both sides of "and" in "works for Acme and for Bolt"."""
    return (
        before.role == after.role == Role.PREPOSITION and lower[before.start] == lower[after.start]
    )


def is_parallel(parts: Sequence[Part], first: int, last: int, lower: Sequence[str]) -> bool:
    """As around "from Leeds and a cook" in "a baker from Leeds and a cook from York"."""
    follows_noun = parts[first - 1].role == Role.NOUN
    return follows_noun and repeats_preposition(parts[first], parts[last + 1], lower)


def join_list(
    parts: Sequence[Part],
    first: int,
    last: int,
    lower: Sequence[str],
    roles: str,
    *,
    may_join_attribute: bool = True,
) -> None:
    """In "the sale of nails and screws", the list goes on from the phrase that is most alike."""
    members = _members_between(parts, first, last, roles)

    def likeness(part: Part) -> int:
        other = members[0]
        is_bare = [roles[one.phrase_start] != Role.DETERMINER for one in (part, other)]
        return (
            (roles[part.head] == roles[other.head])
            + (is_bare[0] == is_bare[1])
            + (bool(part.attributes) and bool(other.attributes))
        )

    hosts = [parts[first]]
    if is_parallel(parts, first, last, lower):
        hosts.append(parts[first - 1])
    if may_join_attribute:
        hosts = [one for host in hosts for one in (host.last, host)]
    max(hosts, key=likeness).conjoin(members)


def _members_between(parts: Sequence[Part], first: int, last: int, roles: str) -> list[Part]:
    """Those of a list after its first, less any time that stands directly before one."""
    members = [
        parts[at]
        for at in range(first + 1, last + 1)
        if parts[at].phrase and (at == last or not parts[at + 1].phrase)
    ]
    if len(members) == 2 and parts[last - 2].role == Role.COMMA == parts[last + 1].role:
        heads = [roles[part.head] for part in (parts[first], *members)]
        if heads == [Role.NAME, Role.NOUN, Role.NAME]:
            return members[1:]  # each name has an apposition: "Holt, a baker, and Reed, a cook,"
    return members
