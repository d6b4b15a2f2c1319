# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The candidate tags of each word type met so far, scored and laid out for the search."""

import numpy as np

from libc.math cimport log
from libc.stdint cimport int8_t, uint64_t, uintptr_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._arrays cimport FLOAT, INT8, INT32, data_of, new_array
from spacy_hmm_tagger._hash_index cimport expect, look_up, prefetch
from spacy_hmm_tagger.hmm.lexical._odds cimport read_marks, score_with_rule, score_without_rule
from spacy_hmm_tagger.hmm.lexical._shapes cimport shape
from spacy_hmm_tagger.hmm.search._stretches cimport casing_of, mark_void_case
from spacy_hmm_tagger.hmm.unknown._features cimport CASELESS, INITIAL, INSIDE, MOST_FEATURES
from spacy_hmm_tagger.hmm.unknown._maxent cimport Listed
from spacy_hmm_tagger.text._boundaries cimport find_starts

from ...text.spelling import known_spelling
from ..lexical import terms
from ._scores import CANDIDATE, ENTRY
from ._viterbi import LOG_ZERO

cdef enum:
    AHEAD = 24  # words, which is enough to hide the wait for memory

cdef double ZERO = LOG_ZERO
cdef double EMISSION_WEIGHT = terms.EMISSION_WEIGHT, PRIOR_WEIGHT = terms.PRIOR_WEIGHT
cdef double UNSEEN_SHARE = 1e-3  # of the best score, for a tag that only the lexicon allows
cdef Py_ssize_t KEPT_LETTERS = 64  # at each end of a word: more than any unknown-word method reads

DETAIL = np.dtype(
    [("casing", "u4"), ("odds", "3u4")]
    + [(name, "i4") for name in ("form", "shape", "twin_entry")]
    + [(name, "?") for name in ("caseless", "restricted", "guessed")],
    align=True,
)


cdef class Entries:
    def __init__(self, model, lexicon):
        assert DETAIL.itemsize == sizeof(Detail)
        self.model, self.lexicon, self.words, self.allowed = model, lexicon or None, [], {}
        self.entries, self.details = np.zeros(0, ENTRY), np.zeros(0, DETAIL)
        self.candidates, self._entry_of_row = np.zeros(0, CANDIDATE), np.zeros(0, np.int32)
        self._make_room(128, 128, 512)
        self.n_labels = len(model.labels)
        self.label_numbers = {label: number for number, label in enumerate(model.labels)}
        self.tags = np.empty(self.n_labels, np.int64)
        self.values, self.dense = np.empty((2, self.n_labels))

        emissions, guesser, context = model.emissions, model.guesser, model.context
        self.forms, self.form_numbers = emissions.words, emissions.numbers
        self.emissions, self.has_backoff = Lists(emissions.listed), emissions.backoff.any()
        self.backoff, self.unigrams = emissions.backoff, emissions.unigrams
        self.prior, self.log_prior = model.prior, np.log(model.prior)
        self.guesses = model.settings.unknown_words == "guesser"
        if guesser:
            self.features, self.maxent = guesser.features, guesser.maxent
            self.unknown_prior = model.unknown_word_prior
        self.lexical = context is not None
        if not self.lexical:
            return
        self.follows_rule = model.version > 1
        self.word_numbers, self.shape_numbers = context.word_numbers, context.shape_numbers
        self.word_of_form, self.shape_of_form = context.known
        self.word_rows, self.shape_rows = context.by_word.index, context.by_shape.index
        self.odds = model.boundary_odds
        if model.counts_in_any_case is not None:
            self.counts_in_any_case = Lists(model.counts_in_any_case)
            self.caseless_maxent = guesser.caseless_maxent
            self.form_totals, self.surprises = model.word_counts.totals, context.capital_surprises

    @property
    def nbytes(self):
        return (
            len(self.words) * (sizeof(Entry) + sizeof(Detail))
            + self.n_candidates * sizeof(Candidate)
        )

    def add(self, list words):
        self._make_room(self.n_rows + len(words), len(self.words) + len(words), 0)
        for word in words:
            self._add_word(word)

    def prepare_likely_starts(self):
        cdef int32_t entry
        for entry in range(len(self.words)):
            if self.detail_at[entry].odds.start > 0 and not self.entry_at[entry].initial_size:
                self._score(entry, True)

    def prepare(self, row_array, mark_array, space_array=None):
        cdef Py_ssize_t i, size = len(row_array)
        cdef const int32_t* rows = <int32_t*>data_of(row_array, 4 * size)
        cdef const int8_t* marks = <int8_t*>data_of(mark_array, size)
        cdef const uint8_t* spaces = NULL
        if space_array is not None:
            spaces = <uint8_t*>data_of(space_array, size)
        result = new_array(size, INT32), new_array(size, INT8), new_array(size, FLOAT)
        if not size:
            return result
        cdef int32_t* words = <int32_t*>data_of(result[0], 4 * size)
        cdef int8_t* starts = <int8_t*>data_of(result[1], size)
        cdef float* bonus = <float*>data_of(result[2], 4 * size)
        cdef vector[int8_t] kinds = vector[int8_t](size)
        cdef vector[uint8_t] spaced = vector[uint8_t](size), by_rule = vector[uint8_t](size)
        cdef vector[Odds] odds = vector[Odds](size)
        cdef vector[Casing] casings = vector[Casing](size)
        cdef const Detail* detail
        cdef bint is_marked = True
        for i in range(size):
            if not 0 <= rows[i] < self.n_rows:
                raise IndexError("a word that was never added")
            words[i], starts[i], bonus[i] = self.entry_of_row[rows[i]], marks[i] if i else 1, 0
            is_marked &= starts[i] != 0
        for i in range(size):
            prefetch(&self.detail_at[words[min(i + AHEAD, size - 1)]])
            detail = &self.detail_at[words[i]]
            odds[i], kinds[i], casings[i] = detail.odds, detail.odds.kind, detail.casing
            spaced[i] = spaces == NULL or spaces[i]
        find_starts(&kinds[0], &spaced[0], starts, size, &by_rule[0])
        if self.caseless_maxent is not None:
            mark_void_case(&casings[0], &by_rule[0], size)
            for i in range(size):
                if casings[i].is_void:
                    words[i] = self._caseless_entry(words[i])
                    odds[i] = self.detail_at[words[i]].odds
        if self.follows_rule and not is_marked:
            score_with_rule(&odds[0], &spaced[0], &by_rule[0], size, starts, bonus)
        elif not is_marked:
            score_without_rule(&odds[0], size, starts, bonus)
        for i in range(size):
            if starts[i] >= 0 and not self.entry_at[words[i]].initial_size:
                self._score(words[i], True)
        return result

    def guessed(self, words):
        return self.details["guessed"][words]

    cdef int32_t _new_entry(self, str word) except -1:
        cdef int32_t entry = len(self.words)
        if entry == self.entry_room:
            self._make_room(0, entry + 1, 0)
        self.words.append(word)
        return entry

    cdef int _add_word(self, str written) except -1:
        cdef int32_t entry = self._new_entry(written)
        cdef Detail* detail = &self.detail_at[entry]
        cdef str word = self._identify(written, detail, &self.entry_at[entry].word)
        cdef int32_t lower = self.entry_at[entry].word
        self.words[entry] = word
        self.entry_at[entry].is_mark = len(word) > 0 and not (<Py_UCS4>word[0]).isalnum()
        read_marks(&detail.odds, written)
        if self.lexical:
            self.odds.fill(&detail.odds, word, detail.form, lower, detail.shape)
        if self.caseless_maxent is not None:
            detail.casing = casing_of(word, self.surprises[lower] if lower >= 0 else 0)
        if self.lexicon is not None:
            tags = self.lexicon.get(written, ())
            if allowed := {self.label_numbers[tag] for tag in tags if tag in self.label_numbers}:
                self.allowed[entry], detail.restricted = sorted(allowed), True
        detail.guessed = detail.form < 0 and not detail.restricted
        self._score(entry, False)
        self.entry_of_row[self.n_rows] = entry
        self.n_rows += 1
        return 0

    cdef str _identify(self, str word, Detail* detail, int32_t* lower):
        """Finds the numbers of its form, shape and lower case. Returns the model's spelling."""
        cdef bint spells_out = self.caseless_maxent is not None
        cdef int32_t form = -1, twin = self.features.first_twin_of(word) if spells_out else -1
        if twin >= 0 or not spells_out:  # a known word is its own twin
            form = self.form_numbers.get(word, -1)
        if form < 0 and not word.isalnum():
            form = self.form_numbers.get(known_spelling(word, self.form_numbers), -1)
        if form < 0 and twin >= 0:
            form = self._commonest_twin(twin, spelt_out(word))
        detail.form, detail.shape, lower[0] = form, -1, -1
        if form >= 0:
            if self.lexical:
                lower[0], detail.shape = self.word_of_form[form], self.shape_of_form[form]
            return self.forms[form]
        if len(word) > 2 * KEPT_LETTERS:
            word = word[:KEPT_LETTERS] + word[len(word) - KEPT_LETTERS :]
        if self.lexical:
            detail.shape = self.shape_numbers.get(shape(word), -1)
            if twin >= 0 or not spells_out:
                lower[0] = self.word_numbers.get(word.lower(), -1)
            if twin >= 0 and lower[0] < 0:
                lower[0] = self.word_of_form[self._commonest_twin(twin, None)]
        return word

    cdef int32_t _commonest_twin(self, int32_t form, str spelling) except -2:
        """Among a form and its next twins. If given, its umlauts must spell out to `spelling`."""
        cdef int32_t best = -1
        while form >= 0:
            if best < 0 or self.form_totals[form] > self.form_totals[best]:
                if spelling is None or spelt_out(self.forms[form]) == spelling:
                    best = form
            form = self.features.next_twin[form]
        return best

    cdef int32_t _caseless_entry(self, int32_t plain) except -1:
        cdef int32_t entry = self.detail_at[plain].twin_entry
        if entry:
            return entry
        cdef int32_t lower = self.entry_at[plain].word
        cdef Detail detail = self.detail_at[plain]
        entry = self._new_entry(
            self.model.counts.strings["word"][lower] if lower >= 0 else self.words[plain].lower()
        )
        detail.caseless, detail.shape, detail.twin_entry = True, -1, plain
        self.odds.fill_caseless(&detail.odds, lower)
        if detail.restricted:
            self.allowed[entry] = self.allowed[plain]
        self.entry_at[entry], self.detail_at[entry] = self.entry_at[plain], detail
        self._score(entry, False)
        self.entry_at[entry].initial_first = self.entry_at[entry].first
        self.entry_at[entry].initial_size = self.entry_at[entry].size
        self.detail_at[plain].twin_entry = entry
        return entry

    cdef int _score(self, int32_t entry, bint initial) except -1:
        cdef Detail detail = self.detail_at[entry]
        cdef int32_t lower = self.entry_at[entry].word
        cdef str word = self.words[entry]
        cdef int size
        if detail.caseless:
            size = self._guess(self.caseless_maxent, word, CASELESS, lower)
        elif initial and self.counts_in_any_case is not None:
            # The capital is no evidence here, so "Can" pools its counts with "can".
            size = self._guess(self.maxent, word, INITIAL, lower)
        elif detail.form >= 0:
            size = self._emissions_of(detail.form)
        elif self.guesses:
            size = self._guess(self.maxent, word, INITIAL if initial else INSIDE, -1)
        elif self.model.settings.unknown_words == "smoothed":
            size = self._emissions_of(-1)
        else:
            _, tags, values = self.model.unknown_word_scores([word], initial)
            size = len(tags)
            np.asarray(self.tags)[:size], np.asarray(self.values)[:size] = tags, values
        if detail.restricted or not size:
            size = self._restrict(entry, size)
        return self._store(entry, initial, size)

    cdef int _guess(self, Maxent maxent, str word, int place, int32_t pooled) except -1:
        cdef uint64_t[MOST_FEATURES] hashes
        cdef Listed seen = Listed(NULL, NULL, 0)
        if pooled >= 0:
            seen = self.counts_in_any_case.of(pooled)
        cdef int i, count = self.features.extract(word, place, hashes)
        cdef int size = maxent.guess(hashes, count, seen, &self.tags[0], &self.values[0])
        for i in range(size):  # Bayes' rule
            self.values[i] /= self.unknown_prior[self.tags[i]]
        return size

    cdef int _emissions_of(self, int32_t form) noexcept:
        cdef Listed listed = self.emissions.of(form)
        cdef int i, size = 0
        if not self.has_backoff:
            for i in range(listed.size):
                self.tags[i], self.values[i] = listed.tags[i], listed.values[i]
            return listed.size
        cdef double unigram = self.unigrams[form if form >= 0 else self.unigrams.shape[0] - 1]
        for i in range(self.n_labels):
            self.dense[i] = unigram * self.backoff[i]
        for i in range(listed.size):
            self.dense[listed.tags[i]] = listed.values[i]
        for i in range(self.n_labels):
            if self.dense[i]:
                self.tags[size], self.values[size] = i, self.dense[i]
                size += 1
        return size

    cdef int _restrict(self, int32_t entry, int size) except -1:
        """To the lexicon's tags. A word that is impossible, and not listed there, may take any."""
        cdef int i, tag
        cdef double best = 0, unseen = 0
        self.dense[:] = 0
        for i in range(size):
            self.dense[self.tags[i]], best = self.values[i], max(best, self.values[i])
        if self.detail_at[entry].restricted:
            unseen = UNSEEN_SHARE * best or 1
        size = 0
        for tag in self.allowed.get(entry, range(self.n_labels)):
            self.tags[size], self.values[size] = tag, self.dense[tag] or unseen
            size += 1
        return size

    cdef int _store(self, int32_t entry, bint initial, int size) except -1:
        if self.n_candidates + size > self.candidate_room:
            self._make_room(0, 0, self.n_candidates + size)
        cdef Candidate* candidates = self.candidate_at + self.n_candidates
        cdef int64_t tag, word = self.entry_at[entry].word, shape = self.detail_at[entry].shape
        cdef double total = 0
        cdef int i
        if self.lexical:
            for i in range(size):
                tag = self.tags[i]
                expect(self.word_rows, clue_key(word, tag))
                self.values[i] *= self.prior[tag]
                total += self.values[i]
        for i in range(size):
            tag = self.tags[i]
            if self.lexical:
                candidates[i] = Candidate(
                    lexical_emission(self.values[i] / max(total, 1e-300), self.log_prior[tag]),
                    clue_row(self.word_rows, word, tag),
                    clue_row(self.shape_rows, shape, tag),
                    tag,
                )
            else:
                candidates[i] = Candidate(log_score(self.values[i], 1), 0, 0, tag)
        if initial:
            self.entry_at[entry].initial_first = self.n_candidates
            self.entry_at[entry].initial_size = size
        else:
            self.entry_at[entry].first, self.entry_at[entry].size = self.n_candidates, size
        self.n_candidates += size
        return 0

    cdef int _make_room(self, Py_ssize_t rows, Py_ssize_t entries, Py_ssize_t candidates) except -1:
        if rows > self.row_room:
            self._entry_of_row = enlarged(self._entry_of_row, rows)
            self.entry_of_row = <int32_t*>address(self._entry_of_row)
            self.row_room = len(self._entry_of_row)
        if entries > self.entry_room:
            self.entries = enlarged(self.entries, entries)
            self.entry_at = <Entry*>address(self.entries)
            self.details = enlarged(self.details, entries)
            self.detail_at = <Detail*>address(self.details)
            self.entry_room = len(self.entries)
        if candidates > self.candidate_room:
            self.candidates = enlarged(self.candidates, candidates)
            self.candidate_at = <Candidate*>address(self.candidates)
            self.candidate_room = len(self.candidates)
        return 0


cdef inline double lexical_emission(double tag_given_word, double log_prior) noexcept:
    """log P(tag | word) - log P(tag), with the default model's weights."""
    return log_score(tag_given_word, EMISSION_WEIGHT) - PRIOR_WEIGHT * log_prior


cdef inline double log_score(double probability, double weight) noexcept:
    return weight * log(probability) if probability > 0 else ZERO


cdef inline uint64_t clue_key(int64_t clue, int64_t tag) noexcept:
    return <uint64_t>clue << 32 | tag


cdef inline int32_t clue_row(HashIndex rows, int64_t clue, int64_t tag) noexcept:
    """As `ClueRows.rows`."""
    return look_up(rows, clue_key(clue, tag)) + 1 if clue >= 0 else 0


cdef dict SPELT_OUT = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"}
)


cdef str spelt_out(str word):
    return word if word.isascii() else word.translate(SPELT_OUT)


cdef object enlarged(array, Py_ssize_t size):
    larger = np.zeros(4 * size, dtype=array.dtype)  # room takes no memory until it is used
    larger.view(np.uint8)[: array.nbytes] = array.view(np.uint8)
    return larger


cdef uintptr_t address(array) except 0:
    return array.ctypes.data
