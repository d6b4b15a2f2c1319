"""All that the two taggers have in common as spaCy components."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..files import saved
from ..text.lexicon import Lexicon, LexiconSource, load_lexicon
from .arrays import notes
from .arrays.batch import Annotations, Batch, Labels
from .arrays.word_cache import MAX_CACHED_WORDS, MAX_TABLE_BYTES, WordCache
from .arrays.words import Tagging, WordArrays, WordTable
from .examples import Learner
from .factories import Scorer
from .universal import PosCounts, PosTable


class BaseTagger(Learner):
    """A subclass supplies the model: `labels`, `tag_dictionary` and the methods under "Model"."""

    NOT_PICKLED: ClassVar[tuple[str, ...]] = ("_cache", "_tables")

    def __init__(self, vocab: Vocab, name: str, *, overwrite: bool, scorer: Scorer | None) -> None:
        super().__init__(vocab, name)
        self.overwrite = overwrite
        self.scorer = scorer
        self._lexicon: Lexicon = {}
        self._pos_counts: PosCounts = {}
        self._model_changed()

    # Model

    @property
    def tag_dictionary(self) -> Mapping[str, tuple[str, ...]]:
        """The tags that each word had in training."""
        raise NotImplementedError

    @property
    def _corrects(self) -> bool:
        """Whether it starts from an earlier tagger's tags."""
        return False

    def _new_word_table(self) -> WordTable:
        raise NotImplementedError

    def _tag(self, words: WordArrays, cache: WordCache, *, posteriors: bool = False) -> Tagging:
        """The core, which knows nothing of documents."""
        raise NotImplementedError

    def _tag_batch(self, batch: Batch) -> Annotations:
        """`_tag`, then `_annotations`, and whatever else the tagger leaves on a document."""
        raise NotImplementedError

    def _model_state(self) -> Any:
        raise NotImplementedError

    def _load_model_state(self, state: Any) -> None:
        """Any exception means damage."""
        raise NotImplementedError

    def _model_changed(self) -> None:
        """To be called whenever the labels or the word table's contents would differ."""
        with self._lock:
            self._cache: WordCache | None = None
            self._tables: tuple[Labels, PosTable] | None = None

    # Tagging

    def predict(self, docs: Iterable[Doc]) -> Annotations:
        return self._with_batch(docs if isinstance(docs, list) else list(docs), self._tag_batch)

    def set_annotations(self, docs: Sequence[Doc], annotations: Annotations) -> None:
        annotations.write(docs)

    def _with_batch(self, docs: Sequence[Doc], work: Callable[[Batch], Any]) -> Any:
        with self._lock:
            labels = (self._tables or self._label_tables())[0]
            cache, self._cache = self._cache, None  # an interrupt could leave it half filled
            if cache is None:
                cache = self._new_cache()
            result = work(Batch(docs, cache, labels))
            if len(cache) <= MAX_CACHED_WORDS and cache.table.nbytes <= MAX_TABLE_BYTES:
                self._cache = cache
            return result

    def _new_cache(self) -> WordCache:
        pos_table = self._label_tables()[1]
        return WordCache(self._new_word_table(), pos_table.row_of_word)

    def _prepare(self) -> None:
        """Make the cache before the first text comes."""
        self._cache = self._new_cache()

    def _annotations(self, batch: Batch, tags: NDArray[np.int32]) -> Annotations:
        if self._corrects:
            keeps_pos = notes.preset_pos(batch) if batch.stored else None
            annotations = batch.annotations(tags, self.overwrite, keeps_pos)
        else:
            annotations = batch.annotations(tags, self.overwrite)
            if batch.stored:
                notes.forget_notes(batch, annotations)
            if not self.overwrite and (batch.has_pos or batch.words.tags is not None):
                notes.note_presets(batch, annotations)
        if self._lexicon:
            notes.note_lexicon(batch, annotations, self._allowed_tags(batch.words, batch.cache))
        return annotations

    def _allowed_tags(self, words: WordArrays, cache: WordCache) -> dict[int, tuple[str, ...]]:
        """By word, what this tagger's lexicon allows, or else an earlier one's."""
        rows = np.unique(words.rows).tolist()
        listed = {row: tags for row in rows if (tags := self._lexicon.get(cache.words[row]))}
        places = np.flatnonzero(np.isin(words.rows, list(listed)))
        tags_of_places = map(listed.__getitem__, words.rows[places].tolist())
        return {**words.allowed, **dict(zip(places.tolist(), tags_of_places, strict=True))}

    def _label_tables(self) -> tuple[Labels, PosTable]:
        if self._tables is None:
            self._require_labels()
            pos_table = PosTable(self.labels, self._pos_counts, self.vocab.lang)
            self._tables = Labels(self.labels, pos_table.ids), pos_table
        return self._tables

    def _require_labels(self) -> None:
        if not self.labels:
            raise self._not_trained()

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        if self.scorer is None:
            return {}
        settings = {"labels": self.labels, "tag_dictionary": self.tag_dictionary} | kwargs
        return self.scorer(examples, **settings)

    # The lexicon

    @property
    def lexicon(self) -> Lexicon:
        return MappingProxyType(self._lexicon)

    def add_lexicon(self, lexicon: LexiconSource) -> None:
        """Allow each listed word only the listed tags. Takes a mapping or the path of a file."""
        self._require_labels()
        with self._lock:
            self._lexicon = {**self._lexicon, **load_lexicon(lexicon, self.labels)}
            self._model_changed()

    # Saving

    def _state(self) -> Any:
        return {
            "model": self._model_state(),
            "lexicon": dict(sorted(self._lexicon.items())),
            "universal": saved.pack_data(self._pos_counts),
        }

    def _load_state(self, state: Any) -> None:
        self._load_model_state(state["model"])
        saved.require(isinstance(state["lexicon"], dict), "no lexicon")
        self._lexicon = load_lexicon(state["lexicon"], self.labels)
        self._pos_counts = saved.unpack_data(state["universal"])
        self._fingerprints = None
        self._model_changed()
        if self.labels:
            self._prepare()
