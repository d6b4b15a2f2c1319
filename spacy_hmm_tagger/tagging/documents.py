"""Untagged text as documents that a pipeline has processed."""

from collections.abc import Iterable, Iterator

from spacy.language import Language
from spacy.tokens import Doc

from ..files.reading import Source
from .streaming import Layout, VocabBudget, make_docs, read_chunks


def read_docs(
    nlp: Language,
    sources: Iterable[Source],
    *,
    pretokenized: bool = False,
    encoding: str | None = None,
) -> Iterator[tuple[Source, Doc]]:
    """Run `nlp` over text files, in bounded memory. Each document has its sentences marked.

    A document may live in a memory zone, so be done with it before asking for the next.
    """
    budget = VocabBudget(nlp)
    layout = Layout.SENTENCE_PER_LINE if pretokenized else Layout.RAW
    for source in sources:
        for chunk in read_chunks(nlp, source, layout, encoding):
            with budget.zone(chunk):
                for doc in nlp.pipe(make_docs(nlp, chunk)):
                    yield source, doc
