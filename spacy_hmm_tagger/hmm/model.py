"""The model: probability tables, estimated from counts or read from text."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ..errors import TaggerError
from ..text.sentence import Sentence
from ..text.spelling import known_spelling, normalize, with_plain_keys
from .candidates import Candidates
from .counts import Counts
from .emissions import UNKNOWN, Emissions, estimate_emissions
from .lexical.boundaries import boundary_odds
from .lexical.context import LexicalContext
from .lexical.terms import TRANSITION_WEIGHT
from .search._scores import Scores
from .search._viterbi import LOG_ZERO
from .search.sparse_rows import Cells, interleave
from .settings import MOST_TAGS, Beam, Settings
from .table import Floats
from .transitions import Transitions, estimate_transitions
from .unknown.guesser import Guesser, Recipe, Weights
from .unknown.suffixes import SuffixAnalysis
from .unknown.word_classes import WordClasses
from .word_counts import WordCounts


class Model:
    """Never changes once it is made. One that was read from text has no `counts`."""

    def __init__(
        self,
        labels: Sequence[str],
        settings: Settings,
        transitions: Transitions,
        emissions: Emissions,
        word_counts: WordCounts | None,
        guesser: Guesser | None,
        counts: Counts | None = None,
        prior: Floats | None = None,
        beam: Beam | None = None,
        word_classes: WordClasses | None = None,
        version: int = 1,
    ) -> None:
        self.labels = tuple(labels)
        self.settings = settings
        self.transitions = transitions
        self.emissions = emissions
        self.word_counts = word_counts
        self.guesser = guesser
        self.counts = counts
        self.word_classes = word_classes
        self.version = version  # that of the format it was first saved in, which it tags by
        self.prior = np.ones(len(labels)) if prior is None else prior
        # The lexical terms' weights shrink all scores, so a narrower beam loses no more.
        self.beam = beam or Beam(60 if settings.lexical else 1000)
        self._unknown_words: Guesser | SuffixAnalysis | None = None
        if settings.unknown_words == "guesser":
            self._unknown_words = guesser
        elif settings.unknown_words == "suffix" and word_counts:
            self._unknown_words = SuffixAnalysis(word_counts)

        self.context = self.boundary_odds = self.counts_in_any_case = None
        if settings.lexical and counts and word_counts:
            self.context = context = LexicalContext(counts, settings.order)
            self.boundary_odds = boundary_odds(counts, context, version)
            if settings.emission_method == settings.unknown_words == "guesser":
                self.counts_in_any_case = word_counts.grouped(context.known.words, context.n_words)
        self.scores = self._log_scores()

    @classmethod
    def train(
        cls, sentences: Iterable[Sentence], settings: Settings, classes: WordClasses | None = None
    ) -> "Model":
        return cls.estimate(Counts.of(sentences, lexical=settings.lexical), settings, classes)

    @classmethod
    def estimate(
        cls,
        counts: Counts,
        settings: Settings,
        classes: WordClasses | None = None,
        *,
        weights: Weights | None = None,
        caseless_weights: Weights | None = None,
        version: int = 2,
    ) -> "Model":
        """The guesser trains the weights that it is not given."""
        labels = counts.labels
        if len(labels) > MOST_TAGS:
            raise TaggerError(
                f"The corpus has {len(labels):,} different tags, and the limit is {MOST_TAGS:,}. "
                f"Were lemmas or words read as tags? `--columns` picks the right column."
            )
        words = WordCounts(counts.strings["form"], counts.tables["emissions"], len(labels))
        extended = settings.lexical and version > 1
        recipe = Recipe(classes, extended, weights, caseless_weights)
        guesser = Guesser(words, recipe) if settings.needs_guesser else None
        transitions = estimate_transitions(counts.tables["trigrams"], len(labels) + 1, settings)
        emissions, prior = estimate_emissions(words, settings, guesser)
        tables = transitions, emissions, words, guesser, counts, prior
        return cls(labels, settings, *tables, word_classes=classes, version=version)

    def without(self, part: Counts) -> "Model | None":
        """A quick estimate from the other counts, for cross-validation. None if there are none."""
        counts = self.counts and self.counts - part
        if not (counts and counts.labels):
            return None
        # Few sentences are without case, so this guess is not worth learning again.
        same_tags = self.guesser if counts.labels == list(self.labels) else None
        return Model.estimate(
            counts,
            self.settings,
            self.word_classes,
            caseless_weights=same_tags.recipe.caseless_weights if same_tags else None,
            version=self.version,
        )

    def unknown_word_scores(self, words: Sequence[str], initial: bool) -> Candidates:
        """P(word | tag), up to a factor that is the same for all tags of a word."""
        if self._unknown_words is None or self.word_counts is None:
            return self.emissions.of(np.full(len(words), UNKNOWN))
        return self._unknown_words.guess(words, initial).divided_by(self.unknown_word_prior)

    @cached_property
    def unknown_word_prior(self) -> Floats:
        """The P(tag) that divides a guess. A tag that an edited model has no counts for gets 0."""
        prior = self.word_counts.prior if self.word_counts and not self.context else self.prior
        return np.where(prior, prior, np.inf)

    def word_number(self, word: str) -> int | None:
        return self.emissions.numbers.get(known_spelling(normalize(word), self.emissions.numbers))

    def emission_probabilities(self, word: str) -> Floats:
        """P(word | tag) for each tag. A guessed word counts as if it had been seen once."""
        if (number := self.word_number(word)) is not None:
            return self.emissions.of(np.array([number])).matrix(len(self.labels))[0]
        scores = self.unknown_word_scores([normalize(word)], False).matrix(len(self.labels))[0]
        if self._unknown_words and self.word_counts:
            return scores / (self.word_counts.totals.sum() + 1)
        return scores

    @cached_property
    def tag_dictionary(self) -> dict[str, tuple[str, ...]]:
        counts = self.word_counts
        words, seen = (
            (counts.words, counts.by_word)
            if counts
            else (self.emissions.words, self.emissions.listed)
        )
        tags, offsets = [self.labels[tag] for tag in seen.tags.tolist()], seen.offsets.tolist()
        return with_plain_keys(
            {word: tuple(tags[offsets[n] : offsets[n + 1]]) for n, word in enumerate(words)}
        )

    def _log_scores(self) -> Scores:
        weight = TRANSITION_WEIGHT if self.context else 1
        n_tags = len(self.labels) + 1
        bigrams = log_score(self.transitions.bigrams, weight)
        trigrams = self.transitions.trigrams
        rows = np.full(n_tags * n_tags, len(trigrams.histories), dtype=np.int32)
        rows[trigrams.histories] = np.arange(len(trigrams.histories))
        below = bigrams[trigrams.histories[trigrams.history] % n_tags, trigrams.tag]
        added = log_score(trigrams.probability, weight) - below
        backoff = log_score(trigrams.backoff, weight)
        cells = Cells(trigrams.history, trigrams.tag, added, backoff)
        return Scores(
            bigrams,
            rows.reshape(n_tags, n_tags),
            interleave([cells], len(backoff) + 1, n_tags),
            self.context,
            second_order=self.settings.order == 2,
            has_zeros=min(bigrams.min(), backoff.min(initial=0)) < LOG_ZERO / 2,
        )


def log_score(probabilities: Floats, weight: float = 1) -> Floats:
    possible = probabilities > 0
    return np.where(possible, weight * np.log(np.where(possible, probabilities, 1)), LOG_ZERO)
