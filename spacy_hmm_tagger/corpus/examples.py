"""`spacy_hmm_tagger.Corpus.v1`: a corpus in any format as examples for `spacy train`."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..errors import InputError, TaggerError
from ..files.reading import Source, peek, read_blocks
from . import read_corpus
from .contractions import Splitter
from .docbin import is_docbin, read_docbin
from .docs import SENTENCES_PER_DOC, make_docs, repaired
from .readers.reader import corpus_files
from .repairs import carry_over

# `spacy train` reads a corpus several times. One of up to this size is parsed only once.
_MAX_KEPT_TOKENS = 1_000_000
# What only a DocBin gives, by the `assigns` of the components that learn it.
_ONLY_IN_DOCBINS = {
    "token.dep": "parses",
    "token.head": "parses",
    "token.morph": "morphology",
    "doc.ents": "entities",
    "token.ent_kb_id": "entity links",
    "doc.spans": "spans",
    "doc.cats": "categories",
}


class Corpus:
    def __init__(
        self,
        path: Path | None,
        format: str | None,
        encoding: str | None,
        columns: str | None,
        gold_preproc: bool,
        limit: int,
    ) -> None:
        self.path = path
        self.options = {"format": format, "encoding": encoding, "columns": columns}
        self.gold_preproc = gold_preproc
        self.limit = limit
        self._kept: list[tuple[Doc, Doc]] = []
        self._kept_for: object = None

    def __call__(self, nlp: Language) -> Iterator[Example]:
        for predicted, reference in self._pairs(nlp):
            yield Example(predicted.copy(), reference.copy())  # Training may annotate them.

    def _pairs(self, nlp: Language) -> Iterator[tuple[Doc, Doc]]:
        path = self._existing_path()
        if not self._has_docbins(path):
            _require_learnable(nlp, path)
        changes = [(file, Path(file).stat().st_mtime_ns) for file in corpus_files(path)]
        state = (id(nlp.vocab), nlp.tokenizer, changes)
        if state == self._kept_for:
            yield from self._kept
            return
        pairs, tokens = [], 0
        for reference in islice(self._references(path, nlp), self.limit or None):
            pair = self._unannotated(nlp, reference), reference
            tokens += len(reference)
            if tokens <= _MAX_KEPT_TOKENS:
                pairs.append(pair)
            yield pair
        if not tokens:
            raise InputError(path, None, "there are no tagged sentences in it.")
        if tokens <= _MAX_KEPT_TOKENS and not getattr(nlp.vocab, "in_memory_zone", False):
            self._kept, self._kept_for = pairs, state

    def _existing_path(self) -> Path:
        if self.path is None:
            raise TaggerError("The corpus has no path. Pass --paths.train and --paths.dev.")
        if not self.path.exists():
            raise InputError(
                self.path,
                None,
                "there is no such file or folder. Run `spacy project run preprocess` first, make "
                "it with `spacy-hmm-tagger convert`, or pass --paths.train and --paths.dev.",
            )
        return self.path

    def _has_docbins(self, path: Path) -> bool:
        files = corpus_files(path)
        return self.options["format"] in (None, "docbin") and all(map(_is_docbin_file, files))

    def _references(self, path: Path, nlp: Language) -> Iterator[Doc]:
        """DocBins keep their documents, with the parses and entities that other pipes learn."""
        if not self._has_docbins(path):
            sentences = read_corpus(path, tokenizer=nlp.tokenizer, **self.options)
            has_lemmas = False
            for doc in make_docs(
                nlp.vocab, sentences, 1 if self.gold_preproc else SENTENCES_PER_DOC
            ):
                has_lemmas = has_lemmas or doc.has_annotation("LEMMA")
                yield doc
            for name, assigns in _learners(nlp):
                if "token.lemma" in assigns and not has_lemmas:
                    raise InputError(
                        path, None, f"'{name}' is to learn lemmas, but there are none."
                    )
            return
        splitter = Splitter(nlp.tokenizer)
        for file in corpus_files(path):
            for doc in filter(len, read_docbin(read_blocks(file), str(file), nlp.vocab)):
                try:
                    doc = repaired(doc, splitter)
                    is_cut = self.gold_preproc and doc.has_annotation("SENT_START")
                    docs = list(map(_sentence_doc, doc.sents)) if is_cut else [doc]
                except TaggerError as error:
                    raise InputError(file, None, str(error)) from None
                yield from docs

    def _unannotated(self, nlp: Language, reference: Doc) -> Doc:
        if not self.gold_preproc and not reference.has_unknown_spaces:
            return nlp.make_doc(reference.text)
        words, spaces = reference.to_array(["ORTH", "SPACY"]).T.tolist()
        doc = Doc(nlp.vocab, words, list(map(bool, spaces)))
        if self.gold_preproc:
            doc.from_array(["SENT_START"], reference.to_array("SENT_START"))  # type: ignore[arg-type]
        return doc


def _learners(nlp: Language) -> Iterator[tuple[str, list[str]]]:
    """The components that spaCy will update, and what they assign."""
    frozen = nlp.config["training"].get("frozen_components", ())
    for name, component in nlp.pipeline:
        if isinstance(component, TrainablePipe) and component.is_trainable and name not in frozen:
            yield name, list(nlp.get_pipe_meta(name).assigns)


def _require_learnable(nlp: Language, path: Path) -> None:
    for name, assigns in _learners(nlp):
        if missing := next(filter(None, map(_ONLY_IN_DOCBINS.get, assigns)), None):
            raise InputError(
                path,
                None,
                f"'{name}' learns {missing}, but this reader takes only words, tags and lemmas "
                "from a file that is no DocBin. Make one with `python -m spacy convert`, or list "
                f"'{name}' in [training] frozen_components.",
            )


def _sentence_doc(sentence: Span) -> Doc:
    doc, start, end = sentence.doc, sentence.start, sentence.end
    for name, group in doc.spans.items():
        if any(span.start < end < span.end for span in group):
            raise TaggerError(f"a span in '{name}' crosses sentences. Set gold_preproc = false.")
    copy = sentence.as_doc()
    carry_over(doc, copy, lambda index: index - start if start <= index < end else None)
    return copy


def _is_docbin_file(file: Source) -> bool:
    return Path(file).is_file() and is_docbin(peek(read_blocks(file), 4096, b"")[0])
