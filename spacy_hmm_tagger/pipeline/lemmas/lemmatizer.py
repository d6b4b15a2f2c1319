"""Sets `token.lemma_` from the word and the tag that any earlier tagger gave it."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import load_language_data, registry
from spacy.vocab import Vocab

from ...errors import TaggerError, TaggerWarning
from ...lemmas.dictionary import pack_dictionary
from ...lemmas.model import LemmaModel, count_lemmas
from ...text.sentence import Sentence
from ..arrays.word_cache import MAX_CACHED_WORDS
from ..examples import Learner
from ..factories import Scorer
from ._pairs import Lemmas, PairCache


class TagLemmatizer(Learner):
    KIND = "tag_lemmatizer"
    FORMAT_VERSION = 1
    NOT_PICKLED: ClassVar[tuple[str, ...]] = ("_cache",)

    def __init__(
        self, vocab: Vocab, name: str, *, lookups: bool, overwrite: bool, scorer: Scorer | None
    ) -> None:
        super().__init__(vocab, name)
        self.lookups = lookups
        self.overwrite = overwrite
        self.scorer = scorer
        self._model: LemmaModel | None = None
        self._cache: PairCache | None = None

    @property
    def has_dictionary(self) -> bool:
        return self._model is not None and bool(self._model.state["dictionary"]["edits"])

    @property
    def lemma(self) -> Callable[[str, str], str]:
        """`lemma(word, tag)`. It is the compiled function itself, for loops over many words."""
        return self._trained_model().lemma

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        sentences = self._training_sentences(get_examples, nlp)
        if sentences is not None:
            self.fit(sentences, nlp=nlp)

    def fit(self, sentences: Iterable[Sentence], *, nlp: Language | None = None) -> None:
        """Without any lemma it disables itself, so that one config serves every corpus."""
        counts = count_lemmas(sentences)
        listed = _spacys_lemmas(self.vocab.lang) if counts and self.lookups else {}
        self._set_model(LemmaModel.learnt(counts, pack_dictionary(listed)))
        if not counts:
            if nlp is None or self.name not in nlp.component_names:
                raise self._no_lemmas()
            nlp.disable_pipe(self.name)
            message = f"The corpus has no lemmas, so '{self.name}' is disabled."
            warnings.warn(message, TaggerWarning, stacklevel=2)

    def learn(self, sentences: Iterable[Sentence]) -> None:
        """Add these sentences' lemmas to those that it has."""
        model = self._trained_model()
        if counts := count_lemmas(sentences):
            self._set_model(model.with_more(counts))

    def predict(self, docs: Iterable[Doc]) -> Lemmas:
        with self._lock:
            if self._cache is None:
                self._cache = PairCache(self.lemma, MAX_CACHED_WORDS)
            lemmas = self._cache.lemmas_of(docs, self.overwrite)
        if lemmas is None:
            raise TaggerError(
                f"'{self.name}' needs `token.tag_`, but the document has no tags. Put it after a "
                "tagger, such as hmm_tagger."
            )
        return lemmas

    def set_annotations(self, docs: Sequence[Doc], annotations: Lemmas) -> None:
        annotations.write(docs)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return {} if self.scorer is None else self.scorer(examples, **kwargs)

    def _set_model(self, model: LemmaModel | None) -> None:
        with self._lock:
            self._model, self._cache = model, None

    def _trained_model(self) -> LemmaModel:
        if self._model is None:
            raise self._not_trained()
        if self._model.is_empty:
            raise self._no_lemmas()
        return self._model

    def _no_lemmas(self) -> TaggerError:
        return TaggerError(
            f"'{self.name}' has learnt nothing, as no word of its corpus had both a tag and a "
            "lemma. Train it on a corpus with lemmas, or remove it."
        )

    def _state(self) -> Any:
        return self._model and self._model.state

    def _load_state(self, state: Any) -> None:
        self._set_model(None if state is None else LemmaModel(state))
        self._fingerprints = None


def _spacys_lemmas(lang: str) -> dict[str, str]:
    """The language's list in spacy-lookups-data, if that is installed and has one."""
    tables = registry.lookups.get(lang) if lang and lang in registry.lookups else {}
    if "lemma_lookup" not in tables:
        return {}
    listed: Any = load_language_data(tables["lemma_lookup"])
    # Some languages give a list of lemmas.
    return {
        w: lemma if isinstance(lemma, str) else lemma[0] for w, lemma in listed.items() if lemma
    }
