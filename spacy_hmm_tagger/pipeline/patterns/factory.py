"""The `pattern_extractor` factory. Every spaCy program imports this, so it must stay light."""

from spacy.language import Language
from spacy.pipeline import Pipe

from ..factories import factory


@factory(
    "pattern_extractor",
    requires=["token.tag"],
    assigns=["doc.spans", "doc._.relations", "doc._.noun_phrases"],
)
def make_pattern_extractor(nlp: Language, name: str, strict: bool = False) -> Pipe:
    from .extractor import PatternExtractor

    return PatternExtractor(nlp, name, strict=strict)
