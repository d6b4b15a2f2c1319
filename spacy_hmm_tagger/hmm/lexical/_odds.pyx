# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Scores the places where a sentence may begin in text without sentence marks."""

from libc.math cimport log
from libc.stdint cimport uint64_t

from spacy_hmm_tagger._hash_index cimport look_up
from spacy_hmm_tagger.hmm.lexical._shapes cimport outline
from spacy_hmm_tagger.text._boundaries cimport (
    LOWER_CASE, OTHER_STOP, PLAIN_STOP, SINGLE_QUOTE, WORD_WITH_STOP, plain_kind
)

from ...text.boundaries import kind_of

cdef float NEVER = -1e4


cdef class OddsTable:
    def __init__(self, double prior, by_known, by_group, HashIndex outlines, capital_grades):
        self.prior, self.outlines, self.capital_grades = prior, outlines, capital_grades
        self.start_by_form, self.start_by_word, self.end_by_word = by_known
        self.start_by_group, self.end_by_group = by_group

    cdef void fill(self, Odds* odds, str text, int32_t form, int32_t word, int32_t shape) noexcept:
        """The numbers are -1 for what is new."""
        cdef int32_t start_group = shape, end_group = shape
        cdef int grade = 0
        cdef uint64_t key
        if self.outlines is not None:
            if text and (<Py_UCS4>text[0]).isupper():
                grade = self.capital_grades[word] if word >= 0 else 1
            key = outline(text)
            start_group = look_up(self.outlines, key + grade)
            end_group = look_up(self.outlines, key + (grade > 0))
        cdef double start = share(self.start_by_group, start_group, self.prior)
        cdef double end = share(self.end_by_group, end_group, self.prior)
        odds.start = log_odds(share(self.start_by_form, form, start)) - log_odds(self.prior)
        odds.end = log_odds(share(self.end_by_word, word, end))

    cdef void fill_caseless(self, Odds* odds, int32_t word) noexcept:
        odds.start = log_odds(share(self.start_by_word, word, self.prior)) - log_odds(self.prior)
        odds.end = log_odds(share(self.end_by_word, word, self.prior))


cdef inline double share(const double[:, ::1] counts, int32_t key, double fallback) noexcept:
    """Hits among the total, with the fallback counted as three observations."""
    return (counts[key, 0] + 3 * fallback) / (counts[key, 1] + 3) if key >= 0 else fallback


cdef inline double log_odds(double probability) noexcept:
    probability = min(max(probability, 1e-9), 1 - 1e-9)
    return log(probability / (1 - probability))


cdef int read_marks(Odds* odds, str text) except -1:
    """Sets all fields, with the textbook model's odds: a boundary may follow a stop alone."""
    cdef Py_UCS4 letter
    cdef int kind = plain_kind(text)
    odds[0] = Odds(0, NEVER, kind, False, False)
    if kind >= 0:
        return 0
    odds.kind, odds.is_mark = kind_of(text), True
    odds.has_stop = odds.kind <= LOWER_CASE and text.endswith(".")
    for letter in text:
        odds.is_mark &= not letter.isalpha()
    if OTHER_STOP <= odds.kind <= PLAIN_STOP:
        odds.end = 0
    return 0


cdef void score_with_rule(
    const Odds* words, const uint8_t* spaces, const uint8_t* by_rule, Py_ssize_t size,
    int8_t* marks, float* scores,
) noexcept nogil:
    """Gives each mark of 0 a score, and makes it -1 where the search need not try a boundary.

    The weights maximise sentence F on held-out English and German text. The word before counts
    for little, since the search knows from its tag whether it can end a sentence.
    """
    cdef Py_ssize_t word
    cdef bint closes = True  # whether only marks that close a sentence remain before the next
    for word in range(size - 1, 0, -1):
        closes &= SINGLE_QUOTE <= words[word].kind != WORD_WITH_STOP
        if marks[word] == 0:
            if by_rule[word]:
                scores[word] = 0.9 * words[word].start + 4
            elif (
                not spaces[word - 1]
                or (closes and words[word - 1].kind >= SINGLE_QUOTE)
                or (by_rule[word - 1] and words[word - 1].is_mark)  # such as an opening quote
            ):
                scores[word] = NEVER
            elif words[word - 1].has_stop and words[word].start > 3:  # as "The", and no name
                scores[word] = 0.9 * words[word].start
            else:
                scores[word] = 0.9 * words[word].start + 0.3 * words[word - 1].end - 1.2
            marks[word] = -(scores[word] < -1.5 and not by_rule[word])
        closes |= by_rule[word]


cdef void score_without_rule(
    const Odds* words, Py_ssize_t size, int8_t* marks, float* scores
) noexcept nogil:
    """The same for the textbook model, and for one that was saved in format version 1."""
    cdef Py_ssize_t word
    cdef float odds
    for word in range(1, size):
        if marks[word] == 0:
            odds = words[word - 1].end + words[word].start
            marks[word], scores[word] = -(odds < -3), 0.25 * odds
