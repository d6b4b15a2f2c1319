# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The traits of each word type, as hashes."""

import numpy as np

from libc.math cimport INFINITY, log
from libc.stdint cimport int32_t, uint32_t, uint64_t

from spacy_hmm_tagger._arrays cimport first_byte
from spacy_hmm_tagger.hmm.search._entries cimport Detail, Entries
from spacy_hmm_tagger.hmm.search._scores cimport Candidate, Entry
from spacy_hmm_tagger.hmm.unknown._classes cimport Classes, ClassTable
from spacy_hmm_tagger.hmm.unknown._letters cimport (
    CAPITALS as IN_CAPITALS, NUMBER, TITLE, Letters, Py_UNICODE_ISALPHA, Py_UNICODE_ISDIGIT, mix,
    read
)

from ..lexical.terms import EMISSION_WEIGHT, PRIOR_WEIGHT

cdef double LIKELY = log(0.15)  # as a share of the probability of the word's best tag
cdef uint32_t NO_CASE = 7  # no case, and no grade
cdef int LONGEST_SHAPE = 8
cdef double COMMON_SHARE = 0.0075  # of all tokens, which some twenty words and marks reach


cdef class Traits:
    cdef Entries entries
    cdef object rows, filled_rows
    cdef ClassTable classes
    cdef const int32_t[::1] columns
    cdef const double[::1] log_prior, totals, totals_in_any_case
    cdef double emission_weight, common_count
    cdef Py_ssize_t size

    def __init__(self, entries, columns):
        model = entries.model
        self.entries, self.columns, self.classes = entries, columns, model.word_classes
        self.totals = model.word_counts.totals
        self.common_count = COMMON_SHARE * model.word_counts.totals.sum()
        if model.context:
            self.totals_in_any_case = np.bincount(model.context.known.words, self.totals)
        self.emission_weight = EMISSION_WEIGHT if model.context else 1
        self.log_prior = (PRIOR_WEIGHT if model.context else 1) * np.log(model.prior)
        self.rows = self.filled_rows = np.empty((0, TABLE_WIDTH), np.uint32)

    @property
    def nbytes(self):
        return self.size * TABLE_WIDTH * sizeof(uint32_t)

    def table(self):
        cdef list words = self.entries.words
        if self.size < len(words):
            if len(self.rows) < len(words):
                rows = np.empty((4 * len(words), TABLE_WIDTH), np.uint32)
                rows[: self.size] = self.rows[: self.size]
                self.rows = rows
            self._catch_up(words)
            self.filled_rows = self.rows[: self.size]
        return self.filled_rows

    cdef int _catch_up(self, list words) except -1:
        cdef uint32_t* rows = <uint32_t*>first_byte(self.rows)
        cdef const Entry* entry
        cdef const Detail* detail
        cdef Letters word
        cdef uint32_t* row
        cdef Py_ssize_t n
        cdef int n_likely
        cdef double count, others
        for n in range(self.size, len(words)):
            entry, detail = &self.entries.entry_at[n], &self.entries.detail_at[n]
            row = rows + n * TABLE_WIDTH
            read(words[detail.twin_entry if detail.caseless else n], &word, True)
            count, others = self.totals[detail.form] if detail.form >= 0 else 0, 0
            if entry.word >= 0:
                others = self.totals_in_any_case[entry.word] - count
            row[WORD], row[SHAPE] = mix(word.prefixes[word.length], 0), shape(&word)
            row[SUFFIX], row[PREFIX] = four_letters(&word, True), four_letters(&word, False)
            row[CASE], row[FREQUENCY] = word.case, grade(count)
            if detail.caseless:
                row[CASE] = row[FREQUENCY] = NO_CASE
            row[CASE_COUNTS] = (word.case * 8 + grade(count)) * 8 + grade(others)
            n_likely = self._likely_tags(&self.entries.candidate_at[entry.first], entry.size, row)
            row[KIND] = AMBIGUOUS_MARK * (entry.is_mark and n_likely > 1)
            row[KIND] += COMMON * (count + others >= self.common_count)
            row[KIND] += ALPHABETIC * (word.case < NUMBER)
            if word.case == TITLE or word.case == IN_CAPITALS:
                row[KIND] += CAPITALISED + NAME * (others == 0)
            self._classify(&word, detail.caseless, row)
        self.size = len(words)
        return 0

    cdef int _likely_tags(self, const Candidate* candidates, int size, uint32_t* row) noexcept:
        """The ambiguity class, and its size. Bayes' rule turns emissions into P(tag | word)."""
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
        row[LIKELY_TAGS] = total
        return count

    cdef void _classify(self, const Letters* word, bint caseless, uint32_t* row) noexcept:
        row[CLASS] = row[USUAL_CLASS] = row[TITLE_CLASS] = row[CASE_RANKS] = row[PARTS] = 0
        if self.classes is None:
            return
        cdef Classes found = self.classes.find_letters(word)
        cdef int32_t own = found.commonest if caseless or not found.own else found.own
        row[CLASS], row[USUAL_CLASS] = self._branches(own, 30), self._branches(found.commonest, 30)
        row[TITLE_CLASS], row[PARTS] = self._branches(found.title, 6), found.parts
        if found.lower and found.title:
            row[CASE_RANKS] = 10 + min(max(found.title_rank - found.lower_rank, -5), 7)
        else:
            row[CASE_RANKS] = (found.lower > 0) + 2 * (found.title > 0)
        row[CASE_RANKS] += 32 * word.case

    cdef inline uint32_t _branches(self, int32_t number, int depth) noexcept:
        """The lowest two bits tell a class from none, and from a place outside the sentence."""
        return (self.classes.branches[number] & ((1u << depth) - 1)) << 2 | 1 if number else 0


cdef inline uint32_t four_letters(const Letters* word, bint last) noexcept:
    """A byte for each, with the outermost lowest, so that a mask leaves a shorter affix."""
    cdef uint32_t letter, total = 0
    cdef int n
    for n in range(min(word.length, 4)):
        letter = word.lower[word.length - 1 - n if last else n]
        total |= ((letter ^ letter >> 8) & 0xFF) << 8 * n
    return total


cdef inline uint32_t grade(double count) noexcept:
    return (count > 0) + (count > 1) + (count > 3) + (count > 9) + (count > 49)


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
