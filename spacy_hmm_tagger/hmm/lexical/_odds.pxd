from libc.stdint cimport int8_t, int32_t, uint8_t

from spacy_hmm_tagger._hash_index cimport HashIndex


cdef struct Odds:  # what a word adds to the log odds of a boundary before it, and after it
    float start, end
    int8_t kind  # for the sentence rule
    uint8_t is_mark  # without letters
    uint8_t has_stop  # as "40." and "U.S.", whose stop may also be the sentence's


cdef class OddsTable:
    cdef const double[:, ::1] start_by_form, start_by_word, start_by_group
    cdef const double[:, ::1] end_by_word, end_by_group
    cdef const uint8_t[::1] capital_grades
    cdef HashIndex outlines
    cdef double prior

    cdef void fill(self, Odds* odds, str text, int32_t form, int32_t word, int32_t shape) noexcept
    cdef void fill_caseless(self, Odds* odds, int32_t word) noexcept


cdef int read_marks(Odds* odds, str text) except -1
cdef void score_with_rule(
    const Odds* words, const uint8_t* spaces, const uint8_t* by_rule, Py_ssize_t size,
    int8_t* marks, float* scores,
) noexcept nogil
cdef void score_without_rule(
    const Odds* words, Py_ssize_t size, int8_t* marks, float* scores
) noexcept nogil
