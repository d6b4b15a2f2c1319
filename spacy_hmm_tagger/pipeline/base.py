"""All that the two taggers have in common as spaCy components."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from types import MappingProxyType
from typing import Any, ClassVar, TypeVar

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..errors import InputError, TaggerError
from ..files import saved
from ..files.writing import atomic_file
from ..text.lexicon import Lexicon, LexiconSource, load_lexicon
from ..text.sentence import Sentence
from .arrays.batch import Annotations, Batch, Labels
from .arrays.word_cache import MAX_CACHED_WORDS, MAX_TABLE_BYTES, WordCache, WordTable
from .examples import TrainingData, check_update
from .universal import PosCounts, PosTable, count_universal_tags

Scorer = Callable[..., dict[str, Any]]
Self = TypeVar("Self", bound="BaseTagger")

_FILE_NAME = "model.msgpack"


class BaseTagger(Pipe):
    """A subclass supplies the model: `labels`, `tag_dictionary` and the methods under "Model"."""

    KIND: ClassVar[str]
    FORMAT_VERSION: ClassVar[int]

    def __init__(self, vocab: Vocab, name: str, *, overwrite: bool, scorer: Scorer | None) -> None:
        self.vocab = vocab
        self.name = name
        self.overwrite = overwrite
        self.scorer = scorer
        self._lexicon: Lexicon = {}
        self._pos_counts: PosCounts = {}
        self._fingerprints: set[int] | None = None  # of the examples that `initialize` got
        self._has_warned = False
        self._lock = threading.RLock()  # the word cache grows while tagging
        self._model_changed()

    # Model

    @property
    def tag_dictionary(self) -> Mapping[str, tuple[str, ...]]:
        """The tags that each word had in training."""
        raise NotImplementedError

    def _new_word_table(self) -> WordTable:
        raise NotImplementedError

    def _tag(self, batch: Batch, table: Any) -> Annotations:
        """Runs under the lock. `self._annotations` turns label numbers into the result."""
        raise NotImplementedError

    def _model_state(self) -> Any:
        raise NotImplementedError

    def _load_model_state(self, state: Any) -> None:
        """Check the state in full before changing anything. Any exception means damage."""
        raise NotImplementedError

    def _model_changed(self) -> None:
        """To be called whenever the labels or the word table's contents would differ."""
        with self._lock:
            self._cache: WordCache | None = None
            self._tables: tuple[Labels, PosTable] | None = None

    # Tagging

    def __call__(self, doc: Doc) -> Doc:
        try:
            self.set_annotations([doc], self.predict([doc]))
        except Exception as error:
            self.get_error_handler()(self.name, self, [doc], error)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        stream = iter(stream)
        while docs := list(islice(stream, batch_size)):
            try:
                self.set_annotations(docs, self.predict(docs))
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs

    def predict(self, docs: Iterable[Doc]) -> Annotations:
        return self._with_batch(list(docs), self._tag)

    def set_annotations(self, docs: Sequence[Doc], annotations: Annotations) -> None:
        annotations.write(docs)

    def _with_batch(self, docs: Sequence[Doc], work: Callable[[Batch, Any], Any]) -> Any:
        with self._lock:
            labels, pos_table = self._label_tables()
            cache = self._cache
            if cache is None:
                cache = WordCache(self._new_word_table(), pos_table)
            self._cache = None  # an interrupt could leave it half filled
            result = work(Batch(docs, cache, labels), cache.table)
            if len(cache) <= MAX_CACHED_WORDS and cache.table.nbytes <= MAX_TABLE_BYTES:
                self._cache = cache
            return result

    def _prepare(self) -> WordCache:
        """Make the cache before the first text comes."""
        self._cache = WordCache(self._new_word_table(), self._label_tables()[1])
        return self._cache

    def _annotations(self, batch: Batch, tags: Any) -> Annotations:
        return batch.annotations(tags, self._label_tables()[1], self.overwrite)

    def _label_tables(self) -> tuple[Labels, PosTable]:
        if self._tables is None:
            self._require_labels()
            pos_table = PosTable(self.labels, self._pos_counts, self.vocab.lang)
            self._tables = Labels(self.labels), pos_table
        return self._tables

    def _require_labels(self) -> None:
        if not self.labels:
            raise TaggerError(
                f"'{self.name}' is not trained. Call `nlp.initialize(lambda: examples)` with "
                f"tagged examples, run `spacy train`, or load a trained pipeline."
            )

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        if self.scorer is None:
            return {}
        settings = {"labels": self.labels, "tag_dictionary": self.tag_dictionary} | kwargs
        return self.scorer(examples, **settings)

    # Learning

    @property
    def lexicon(self) -> Lexicon:
        return MappingProxyType(self._lexicon)

    def add_lexicon(self, lexicon: LexiconSource) -> None:
        """Allow each listed word only the listed tags. Takes a mapping or the path of a file."""
        self._require_labels()
        with self._lock:
            # A new object, so that a tagger further down sees the change by identity.
            self._lexicon = {**self._lexicon, **load_lexicon(lexicon, self.labels)}
            self._model_changed()

    def _training_sentences(
        self, get_examples: Callable[[], Iterable[Example]], nlp: Language | None
    ) -> list[Sentence] | None:
        """The corpus for `initialize`, or None for a bare `nlp.initialize()`."""
        data = TrainingData(get_examples(), self.name, nlp)
        if data.is_placeholder:
            return None
        self._require_tags(data.sentences)
        self._fingerprints, self._has_warned = data.fingerprints, False
        return data.sentences

    def _require_tags(self, sentences: Sequence[Sentence]) -> None:
        if any(any(sentence.tags) for sentence in sentences):
            return
        advice = "Put them in `token.tag_` of each example's reference document."
        if any(sentence.pos and any(sentence.pos) for sentence in sentences):
            advice = "It has universal tags: `spacy-hmm-tagger convert` copies them to `tag_`."
        raise TaggerError(f"'{self.name}' cannot learn: the corpus has no tags. {advice}")

    def _learn_universal_tags(self, sentences: Sequence[Sentence], *, add: bool = False) -> None:
        self._pos_counts = count_universal_tags(sentences, self._pos_counts if add else {})

    def update(
        self, examples: Iterable[Example], *, losses: dict[str, float] | None = None, **_: Any
    ) -> dict[str, float]:
        """Learns nothing, as every epoch would count the corpus again, but checks for misuse."""
        if not self._has_warned:
            self._has_warned = check_update(examples, self._fingerprints, self.name)
        return {} if losses is None else losses

    # Saving

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        with self._lock:
            state = {
                "model": self._model_state(),
                "lexicon": dict(sorted(self._lexicon.items())),
                "universal": self._pos_counts,
            }
        return saved.pack(self.KIND, self.FORMAT_VERSION, state)

    def from_bytes(self: Self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        self._load(data, f"the bytes given to '{self.name}'")
        return self

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        with atomic_file(Path(path) / _FILE_NAME, "wb") as file:
            file.write(self.to_bytes())

    def from_disk(self: Self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> Self:
        file = Path(path) / _FILE_NAME
        if not file.is_file():
            raise InputError(file, None, "the file is missing. Restore it or train again.")
        self._load(file.read_bytes(), str(file))
        return self

    def _load(self, data: bytes, source: str) -> None:
        with self._lock, saved.unpacking(data, self.KIND, self.FORMAT_VERSION, source) as state:
            before = dict(self.__dict__)
            try:
                self._load_model_state(state["model"])
                saved.require(isinstance(state["lexicon"], dict), "no lexicon")
                self._lexicon = load_lexicon(state["lexicon"], self.labels)
                self._pos_counts = state["universal"]
                self._fingerprints = None
                self._model_changed()
                if self.labels:
                    self._prepare()
            except BaseException:
                self.__dict__.update(before)
                raise

    def __reduce__(self) -> tuple[Any, ...]:
        """For `n_process` and `deepcopy`. The subclass's own attributes must pickle."""
        state = self.__dict__ | {"_lock": None, "_cache": None, "_tables": None}
        return _empty, (type(self),), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _lock=threading.RLock())


def _empty(cls: type[BaseTagger]) -> BaseTagger:
    return cls.__new__(cls)
