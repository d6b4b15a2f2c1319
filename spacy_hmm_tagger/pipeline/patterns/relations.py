"""Relations and noun phrases on a Doc.

Both live in `doc.spans` and nowhere else, so whatever carries spans carries them: `n_process`, a
DocBin with or without user data, `Doc.from_docs`. displaCy's span style shows them as they are.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import cast

from spacy.tokens import Doc, Span, SpanGroup, Token

from ...errors import TaggerError
from ...patterns.grammar.mood import Mood
from ...patterns.matcher import Extent, Match

RELATIONS = "relations"  # each relation's span, followed by its slots
NOUN_PHRASES = "noun_phrases"
# A relation's id is its extractor's name, then this and its mood unless it is asserted.
_MOOD = " mood="
# The id of a phrase or slot gives the head's offset, in characters because a merge keeps those.
_HEAD_CHARACTER = "head_char="
_HEAD_TOKEN = "head="  # in documents that an earlier version stored
_HEADS = (_HEAD_CHARACTER, _HEAD_TOKEN)
_RETOKENIZED = (
    "Tokens were merged or split after pattern_extractor ran, so its spans point at the wrong "
    "words. Run it again, or move it to the end of the pipeline."
)


class HeadedSpan(Span):
    """A span that knows its head without a parse.

    Writing heads to the tokens instead would outlast a later parser, which leaves its roots' heads
    as it finds them, and would break `as_doc` on any span that cuts a phrase. A `root` hook would
    be lost in serialisation.
    """

    @property
    def root(self) -> Token:
        unit, _, offset = self.id_.partition("=")
        if f"{unit}=" == _HEAD_TOKEN:
            return self[int(offset)]
        place = self.start_char + int(offset)
        return next(token for token in self if place < token.idx + len(token))


class _HeadedSpanGroup(SpanGroup):
    def __getitem__(self, index: int) -> Span:
        return _with_head(super().__getitem__(index))

    def __iter__(self) -> Iterator[Span]:
        return (self[index] for index in range(len(self)))


@dataclass(frozen=True)
class Relation:
    label: str
    span: Span  # from the first word of the match to the last
    slots: dict[str, Span]
    mood: Mood = "asserted"


def get_relations(doc: Doc) -> list[Relation]:
    relations: list[Relation] = []
    for span in _read_group(doc, RELATIONS):
        if not isinstance(span, HeadedSpan):
            mood = cast(Mood, span.id_.partition(_MOOD)[2] or "asserted")
            relations.append(Relation(span.label_, span, {}, mood))
        elif relations:
            relations[-1].slots[span.label_] = span
    return relations


def get_noun_phrases(doc: Doc) -> list[Span]:
    return _read_group(doc, NOUN_PHRASES)


def set_relations(doc: Doc, extractor: str, matches: Sequence[Match]) -> None:
    """Replace this extractor's relations and keep those of others."""
    earlier = get_relations(doc) if RELATIONS in doc.spans and not _damage(doc, RELATIONS) else []
    relations = [each for each in earlier if _extractor_of(each) != extractor]
    offsets = doc.to_array("IDX").tolist() if matches else []
    for label, start, end, slots, mood in matches:
        span_id = extractor if mood == "asserted" else extractor + _MOOD + mood
        spans = {name: _headed_span(doc, offsets, extent, name) for name, extent in slots.items()}
        relations.append(
            Relation(label, Span(doc, start, end, label, span_id=span_id), spans, mood)
        )
    relations.sort(key=lambda relation: (relation.span.start, _extractor_of(relation)))
    flat = [span for relation in relations for span in (relation.span, *relation.slots.values())]
    _write_group(doc, RELATIONS, flat)


def set_noun_phrases(doc: Doc, phrases: Sequence[tuple[int, int, int]]) -> None:
    offsets = doc.to_array("IDX").tolist()
    # A group keeps no Python class, and there are many phrases, so these are made the quick way.
    label = doc.vocab.strings.add("NP")
    distances = [offsets[head] - offsets[start] for start, _, head in phrases]
    ids = {distance: _head_id(doc, distance) for distance in set(distances)}
    spans = [
        Span(doc, start, end, label, span_id=ids[distance])
        for (start, end, _), distance in zip(phrases, distances, strict=True)
    ]
    _write_group(doc, NOUN_PHRASES, spans)


def _extractor_of(relation: Relation) -> str:
    return relation.span.id_.partition(_MOOD)[0]


def _write_group(doc: Doc, key: str, spans: Iterable[Span]) -> None:
    group = _HeadedSpanGroup(doc, name=key)
    for span in spans:
        group.append(span)
    doc.spans[key] = group


def _read_group(doc: Doc, key: str) -> list[Span]:
    if cause := _damage(doc, key):
        raise TaggerError(cause)
    return [_with_head(span) for span in doc.spans.get(key, ())]


def _damage(doc: Doc, key: str) -> str | None:
    """Why the spans can no longer be trusted, if so."""
    try:
        spans = list(doc.spans.get(key, ()))
    except IndexError:  # one lies beyond the last token
        return _RETOKENIZED
    if not all(span.id for span in spans):
        return (
            f'doc.spans["{key}"] lacks the ids that hold its heads. Doc.to_json drops them. '
            "Run pattern_extractor again, or store documents in a DocBin."
        )
    # spaCy's retokeniser does not move stored spans, whose two kinds of offset then disagree.
    for span in spans:
        now = doc[span.start : span.end]
        if (now.start_char, now.end_char) != (span.start_char, span.end_char):
            return _RETOKENIZED
    return None


def _headed_span(doc: Doc, offsets: Sequence[int], extent: Extent, label: str) -> Span:
    start, end, head = extent
    return HeadedSpan(doc, start, end, label, span_id=_head_id(doc, offsets[head] - offsets[start]))


def _head_id(doc: Doc, offset: int) -> int:
    return doc.vocab.strings.add(f"{_HEAD_CHARACTER}{offset}")


def _with_head(span: Span) -> Span:
    if isinstance(span, HeadedSpan) or not span.id_.startswith(_HEADS):
        return span
    headed = HeadedSpan(span.doc, span.start, span.end, span.label, span_id=span.id)
    headed.start_char, headed.end_char = span.start_char, span.end_char  # as stored
    return headed
