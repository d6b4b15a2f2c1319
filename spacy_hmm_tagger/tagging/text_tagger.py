"""Blocks of untagged text in, formatted bytes out."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any

import numpy as np
from spacy.language import Language
from spacy.tokens import DocBin

from ..corpus.contractions import Splitter
from ..corpus.docbin import join_docbins, write_docbin
from ..corpus.writers.templates import template
from ..errors import TaggerError
from ..pipeline.array_pipeline import ArrayPipeline
from .array_tagger import ArrayTagger
from .blocks import TextBlock, WordBlock
from .conllu import ConlluBlock, ConlluFile
from .doc_tagger import DocTagger, searching_hmm
from .inputs import Block, Reading
from .markup import Mark, length, take_marks
from .output import Renderer, number_sentences, with_marks
from .tagged import Column, Tagged
from .tokenizing import TextTokenizer
from .vertical import VerticalBlock, VerticalFile


@dataclass(frozen=True)
class Settings:
    """All that decides the output, apart from the pipeline and the text."""

    reading: Reading
    format: str
    probabilities: bool = False
    lemmas: bool = False


class TextTagger:
    """Takes over the pipeline: it switches probabilities on or off. For one thread at a time."""

    def __init__(self, nlp: Language, settings: Settings) -> None:
        self.nlp = nlp
        self.settings = settings
        hmms = [pipe for _, pipe in nlp.pipeline if hasattr(pipe, "probabilities")]
        if settings.probabilities and not hmms:
            raise TaggerError("Probabilities come from an hmm_tagger, and this pipeline has none.")
        for hmm in hmms:
            hmm.probabilities = settings.probabilities
        components = ", ".join(nlp.pipe_names) or "none"
        if not _sets(nlp, "tag"):
            raise TaggerError(f"This pipeline sets no tags. Its components: {components}.")
        if settings.lemmas and not _sets(nlp, "lemma"):
            raise TaggerError(
                f"This pipeline sets no lemmas. Its components: {components}. `train` adds "
                "tag_lemmatizer if the corpus has lemmas."
            )
        tokenizer = TextTokenizer(nlp)
        self._doc_tagger = DocTagger(nlp, tokenizer, settings.probabilities)
        self._tagger: ArrayTagger | DocTagger = self._doc_tagger
        if tokenizer.is_standard and (pipeline := ArrayPipeline.of(nlp)) is not None:
            searches = searching_hmm(nlp) is not None
            self._tagger = ArrayTagger(
                pipeline, tokenizer, searches=searches, probabilities=settings.probabilities
            )
        self._splitter = Splitter(nlp.tokenizer)
        self._renderer = Renderer(settings.format)

    def __reduce__(self) -> tuple[Any, ...]:
        return TextTagger, (self.nlp, self.settings)

    def tag(self, block: Block) -> bytes:
        """One piece for `write`."""
        format, keep_tags = self.settings.format, self.settings.reading.keep_tags
        marks: list[tuple[int, Mark]] = []
        if isinstance(block, ConlluBlock):
            conllu = ConlluFile(block, self._splitter, keep_tags)
            if format == "conllu":
                return conllu.filled(lambda words: self._tagged(words, True), self._renderer)
            block = conllu.words
        elif isinstance(block, VerticalBlock):
            vertical = VerticalFile(block, keep_tags)
            block = vertical.words
            if format in ("vrt", "vertical"):
                return vertical.filled(self._tagged(block, self.settings.lemmas), self._renderer)
        elif isinstance(block, TextBlock):
            text, marks = take_marks(block.composed().text)
            block = block._replace(text=text)
        if format == "docbin":
            return self._docbin(block)
        tagged = self._tagged(block, self.settings.lemmas)
        return self._with_marks(tagged, marks) if marks else self._renderer.sentences(tagged)

    def write(self, pieces: Iterable[bytes], stream: IO[bytes]) -> None:
        settings = self.settings
        if settings.format == "docbin":
            empty = DocBin(store_user_data=True).to_bytes()  # for a text without words
            join_docbins(chain([empty], pieces), stream)
            return
        fields = ["lemma"] * settings.lemmas + ["probability"] * settings.probabilities
        stream.write(template(settings.format, fields).header.encode())
        count = 0
        for piece in pieces:
            piece, count = number_sentences(piece, count)
            stream.write(piece)
            stream.flush()

    def _tagged(self, block: TextBlock | WordBlock, lemmas: bool) -> Tagged:
        tagged = self._tagger.tag(block, lemmas)
        if isinstance(block, WordBlock) and block.tags:
            _keep_tags(tagged, block.tags)
        return tagged

    def _docbin(self, block: TextBlock | WordBlock) -> bytes:
        piece = io.BytesIO()
        with self._doc_tagger.docs(block) as docs:
            if isinstance(block, WordBlock) and block.tags:
                for token, tag in zip(chain.from_iterable(docs), block.tags, strict=True):
                    token.tag_ = tag or token.tag_
            write_docbin(docs, piece, store_user_data=True)
        return piece.getvalue()

    def _with_marks(self, tagged: Tagged, marks: list[tuple[int, Mark]]) -> bytes:
        (run,) = self._renderer.template(tagged).runs
        lengths = np.array(list(map(length, tagged.words.tolist())), dtype=np.int64)
        ends = np.cumsum(lengths)
        # A mark inside a word goes around it.
        starts = ends - lengths
        placed, place = [], 0
        for offset, mark in marks:
            words = (
                starts.searchsorted(offset) if mark.closes else ends.searchsorted(offset, "right")
            )
            place = max(place, int(words))
            placed.append((place, mark._replace(text=" ".join(mark.text.split("\n")))))
        frame = None if any(mark.name == "s" for _, mark in marks) else run
        return with_marks(self._renderer.cells(tagged, run.pieces), tagged.starts, placed, frame)


def _sets(nlp: Language, attribute: str) -> bool:
    """A component of the user's own may set it without declaring so."""
    declared = (nlp.get_pipe_meta(name).assigns for name in nlp.pipe_names)
    is_declared = any(f"token.{attribute}" in assigns for assigns in declared)
    return is_declared or nlp("A test.").has_annotation(attribute.upper())


def _keep_tags(tagged: Tagged, given: list[str]) -> None:
    """Also a tag that the model does not know, or that a component has replaced."""
    found = tagged.tags.tolist()
    places = [place for place, tag in enumerate(given) if tag and tag != found[place]]
    if places:
        labels = {tag: number for number, tag in enumerate({*found, *given})}
        numbers = [labels[tag or other] for tag, other in zip(given, found, strict=True)]
        tagged.tags = Column(list(labels), np.array(numbers, dtype=np.int32))
        if tagged.probabilities is not None:
            tagged.probabilities[places] = np.nan
