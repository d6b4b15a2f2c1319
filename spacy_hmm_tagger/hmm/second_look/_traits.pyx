# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The traits of each word type, as hashes."""

import numpy as np

from libc.math cimport INFINITY, log
from libc.stdint cimport int32_t, uint32_t, uint64_t

from spacy_hmm_tagger.hmm.search._entries cimport Detail, Entries
from spacy_hmm_tagger.hmm.search._scores cimport Candidate, Entry
from spacy_hmm_tagger.hmm.unknown._classes cimport Classes, ClassTable
from spacy_hmm_tagger.hmm.unknown._letters cimport (
    SYMBOL, Letters, Py_UNICODE_ISALPHA, Py_UNICODE_ISDIGIT, mix, read
)

from ..lexical.terms import EMISSION_WEIGHT, PRIOR_WEIGHT

cdef double LIKELY = log(0.15)  # as a share of the probability of the word's best tag
cdef uint32_t NO_CASE = SYMBOL + 1
cdef int LONGEST_SHAPE = 8, SUFFIX_LETTERS = 3


cdef class Traits:
    cdef Entries entries
    cdef object rows
    cdef ClassTable classes
    cdef const int32_t[::1] columns
    cdef const double[::1] log_prior, totals
    cdef double emission_weight
    cdef Py_ssize_t size

    def __init__(self, entries, columns):
        model = entries.model
        self.entries, self.columns, self.classes = entries, columns, model.word_classes
        self.totals = model.word_counts.totals
        self.emission_weight = EMISSION_WEIGHT if model.context else 1
        self.log_prior = (PRIOR_WEIGHT if model.context else 1) * np.log(model.prior)
        self.rows = np.empty((0, TABLE_WIDTH), np.uint32)

    @property
    def nbytes(self):
        return self.rows.nbytes

    def table(self):
        cdef list words = self.entries.words
        if self.size < len(words):
            if len(self.rows) < len(words):
                rows = np.empty((2 * len(words), TABLE_WIDTH), np.uint32)
                rows[: self.size] = self.rows[: self.size]
                self.rows = rows
            self._catch_up(words)
        return self.rows[: self.size]

    cdef int _catch_up(self, list words) except -1:
        cdef uint32_t[:, ::1] rows = self.rows
        cdef const Entry* entries = self.entries.entry_at
        cdef const Candidate* candidates = self.entries.candidate_at
        cdef const Detail* details = self.entries.detail_at
        cdef Letters word
        cdef uint32_t* row
        cdef Py_ssize_t n
        cdef double count
        for n in range(self.size, len(words)):
            read(words[n], &word, True)
            row = &rows[n, 0]
            row[WORD], row[SUFFIX] = mix(word.prefixes[word.length], 0), suffix(&word)
            row[SHAPE], row[CASE] = shape(&word), word.case
            row[LIKELY_TAGS] = self._likely_tags(
                &candidates[entries[n].first], entries[n].size, word.case == SYMBOL
            )
            count = self.totals[details[n].form] if details[n].form >= 0 else 0
            row[FREQUENCY] = (count > 0) + (count > 1) + (count > 3) + (count > 9) + (count > 49)
            if details[n].caseless:
                row[SHAPE] = row[CASE] = row[FREQUENCY] = NO_CASE
            if self.classes is not None:
                self._classify(&word, details[n].caseless, row)
        self.size = len(words)
        return 0

    cdef uint32_t _likely_tags(self, const Candidate* candidates, int size,
                               bint is_mark) noexcept:
        """The word's ambiguity class. Bayes' rule turns emission scores into P(tag | word)."""
        cdef double best = -INFINITY
        cdef uint64_t total = 0
        cdef int n, count = 0
        for n in range(size):
            best = max(best, candidates[n].score + self.log_prior[candidates[n].tag])
        best += self.emission_weight * LIKELY
        for n in range(size):
            if candidates[n].score + self.log_prior[candidates[n].tag] >= best:
                total += mix(self.columns[candidates[n].tag] + 1, 0)
                count += 1
        return total << 1 | (is_mark and count > 1)

    cdef void _classify(self, const Letters* word, bint caseless, uint32_t* row) noexcept:
        cdef Classes found = self.classes.find_letters(word)
        cdef int32_t own = found.commonest if caseless or not found.own else found.own
        row[CLASS], row[CLASS8] = self._branches(own, 31), self._branches(own, 8)
        row[LOWER_CLASS] = self._branches(found.lower, 6)
        row[TITLE_CLASS] = self._branches(found.title, 6)

    cdef inline uint32_t _branches(self, int32_t number, int depth) noexcept:
        return 1 + (self.classes.branches[number] & ((1u << depth) - 1)) if number else 0


cdef uint32_t suffix(const Letters* word) noexcept:
    cdef uint64_t total = 0
    cdef int n
    for n in range(max(word.length - SUFFIX_LETTERS, 0), word.length):
        total = mix(total, word.lower[n])
    return total


cdef uint32_t shape(const Letters* word) noexcept:
    """As "Xxx-dd" for "Apollo-11": a run of one kind counts twice at most."""
    cdef uint64_t total = 0
    cdef uint32_t kind, previous = 0
    cdef int n, run = 0, length = 0
    for n in range(word.length):
        kind = word.letters[n]
        if c"a" <= kind <= c"z" or Py_UNICODE_ISALPHA(kind):
            kind = c"X" if kind != word.lower[n] else c"x"
        elif Py_UNICODE_ISDIGIT(kind):
            kind = c"d"
        run, previous = run + 1 if kind == previous else 1, kind
        if run <= 2 and length < LONGEST_SHAPE:
            total, length = mix(total, kind), length + 1
    return total
