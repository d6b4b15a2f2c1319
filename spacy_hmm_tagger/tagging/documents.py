"""Untagged text as documents that a pipeline has processed."""

from collections.abc import Callable, Iterable, Iterator

from spacy.language import Language
from spacy.tokens import Doc

from ..files.reading import Source
from ..text.sentence import Sentence
from .blocks import Layout
from .doc_tagger import DocTagger
from .inputs import Input, Reading
from .tokenizing import TextTokenizer


def read_docs(
    nlp: Language,
    sources: Iterable[Source],
    *,
    pretokenized: bool = False,
    encoding: str | None = None,
    plain_text: bool = False,
    columns: str | None = None,
    on_corpus: Callable[[Iterator[Sentence]], Iterable[Doc]] | None = None,
) -> Iterator[tuple[Source, Doc]]:
    """Run `nlp` over text files, in bounded memory. Each document has its sentences marked.

    A document may live in a memory zone, so be done with it before asking for the next.
    `on_corpus` makes the documents of a file that is a tagged corpus, in place of `nlp`.
    """
    tagger = DocTagger(nlp, TextTokenizer(nlp))
    layout = Layout.PRETOKENIZED if pretokenized else Layout.RAW
    reading = Reading(layout, encoding, plain_text, columns=columns)
    for source in sources:
        file = Input(source, reading)
        if on_corpus and file.format:
            yield from ((source, doc) for doc in on_corpus(file.sentences(nlp)))
            continue
        for block in file.texts(nlp):
            with tagger.docs(block.composed()) as docs:
                for doc in docs:
                    yield source, doc
