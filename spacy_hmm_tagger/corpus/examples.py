"""`spacy_hmm_tagger.Corpus.v1`: a corpus in any format as examples for `spacy train`."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..errors import InputError, TaggerError
from ..files.reading import Source, peek, read_blocks
from . import read_corpus
from .docbin import is_docbin, read_docbin
from .docs import SENTENCES_PER_DOC, make_docs, repaired
from .readers.reader import corpus_files

# `spacy train` reads a corpus several times. One of up to this size is parsed only once.
_MAX_KEPT_TOKENS = 1_000_000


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
        changes = [(file, Path(file).stat().st_mtime_ns) for file in corpus_files(path)]
        state = (id(nlp.vocab), nlp.tokenizer, changes)
        if state == self._kept_for:
            yield from self._kept
            return
        pairs, tokens = [], 0
        for reference in islice(self._references(path, nlp.vocab), self.limit or None):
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

    def _references(self, path: Path, vocab: Vocab) -> Iterator[Doc]:
        """DocBins keep their documents, with the parses and entities that other pipes learn."""
        files = list(corpus_files(path))
        if self.options["format"] not in (None, "docbin") or not all(map(_is_docbin_file, files)):
            size = 1 if self.gold_preproc else SENTENCES_PER_DOC
            yield from make_docs(vocab, read_corpus(path, **self.options), size)
            return
        for file in files:
            for doc in filter(len, read_docbin(read_blocks(file), str(file), vocab)):
                try:
                    doc = repaired(doc)
                except TaggerError as error:
                    raise InputError(file, None, str(error)) from None
                if self.gold_preproc and doc.has_annotation("SENT_START"):
                    yield from (sentence.as_doc() for sentence in doc.sents)
                else:
                    yield doc

    def _unannotated(self, nlp: Language, reference: Doc) -> Doc:
        if not self.gold_preproc and not reference.has_unknown_spaces:
            return nlp.make_doc(reference.text)
        words, spaces = reference.to_array(["ORTH", "SPACY"]).T.tolist()
        doc = Doc(nlp.vocab, words, list(map(bool, spaces)))
        if self.gold_preproc:
            doc.from_array(["SENT_START"], reference.to_array("SENT_START"))  # type: ignore[arg-type]
        return doc


def _is_docbin_file(file: Source) -> bool:
    return Path(file).is_file() and is_docbin(peek(read_blocks(file), 4096, b"")[0])
