"""Relations and noun phrases on a Doc.

Both live in `doc.spans` and nowhere else, so whatever carries spans carries them: `n_process`, a
DocBin with or without user data, `Doc.from_docs`. displaCy's span style shows them as they are.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from spacy.tokens import Doc, Span, SpanGroup, Token

from ...errors import TaggerError
from ...patterns.matcher import Extent, Match

RELATIONS = "relations"  # each relation's span, with its extractor as id, followed by its slots
NOUN_PHRASES = "noun_phrases"
_HEAD_AT = "head="  # begins the id of a phrase or slot; the head's offset follows


class HeadedSpan(Span):
    """A span that knows its head without a parse.

    Writing heads to the tokens instead would outlast a later parser, which leaves its roots' heads
    as it finds them, and would break `as_doc` on any span that cuts a phrase. A `root` hook would
    be lost in serialisation.
    """

    @property
    def root(self) -> Token:
        return self[int(self.id_.removeprefix(_HEAD_AT))]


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


def get_relations(doc: Doc) -> list[Relation]:
    relations: list[Relation] = []
    for span in _read_group(doc, RELATIONS):
        if not isinstance(span, HeadedSpan):
            relations.append(Relation(span.label_, span, {}))
        elif relations:
            relations[-1].slots[span.label_] = span
    return relations


def get_noun_phrases(doc: Doc) -> list[Span]:
    return _read_group(doc, NOUN_PHRASES)


def set_relations(doc: Doc, extractor: str, matches: Iterable[Match]) -> None:
    """Replace this extractor's relations and keep those of others."""
    earlier = [] if _is_stale(doc, RELATIONS) else get_relations(doc)
    relations = [relation for relation in earlier if relation.span.id_ != extractor]
    for label, start, end, slots in matches:
        spans = {name: _headed_span(doc, extent, name) for name, extent in slots.items()}
        relations.append(Relation(label, Span(doc, start, end, label, span_id=extractor), spans))
    relations.sort(key=lambda relation: (relation.span.start, relation.span.id_))
    flat = [span for relation in relations for span in (relation.span, *relation.slots.values())]
    _write_group(doc, RELATIONS, flat)


def set_noun_phrases(doc: Doc, phrases: Iterable[Extent]) -> None:
    _write_group(doc, NOUN_PHRASES, (_headed_span(doc, phrase, "NP") for phrase in phrases))


def _write_group(doc: Doc, key: str, spans: Iterable[Span]) -> None:
    group = _HeadedSpanGroup(doc, name=key, attrs={"doc_length": len(doc)})
    for span in spans:
        group.append(span)
    doc.spans[key] = group


def _read_group(doc: Doc, key: str) -> list[Span]:
    if _is_stale(doc, key):
        raise TaggerError(
            "Tokens were merged or split after pattern_extractor ran, so its spans point at the "
            "wrong words. Run it again, or move it to the end of the pipeline."
        )
    return [_with_head(span) for span in doc.spans.get(key, ())]


def _is_stale(doc: Doc, key: str) -> bool:
    """spaCy's retokeniser does not move the spans in `doc.spans`."""
    return key in doc.spans and doc.spans[key].attrs.get("doc_length", len(doc)) != len(doc)


def _headed_span(doc: Doc, extent: Extent, label: str) -> Span:
    start, end, head = extent
    return HeadedSpan(doc, start, end, label, span_id=f"{_HEAD_AT}{head - start}")


def _with_head(span: Span) -> Span:
    if isinstance(span, HeadedSpan) or not span.id_.startswith(_HEAD_AT):
        return span
    return HeadedSpan(span.doc, span.start, span.end, span.label, span_id=span.id)
