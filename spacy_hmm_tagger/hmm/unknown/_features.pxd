from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from spacy_hmm_tagger._hash_index cimport HashIndex
from spacy_hmm_tagger.hmm.unknown._classes cimport ClassTable
from spacy_hmm_tagger.hmm.unknown._letters cimport Letters

cdef enum:
    MOST_FEATURES = 96

cpdef enum Place:
    INSIDE, INITIAL, CASELESS


cdef struct Relative:  # a known word, listed under one of its stems
    uint64_t ending
    uint32_t first_letter  # of the ending
    int32_t tag
    int32_t next


cdef struct Sink:
    uint64_t* hashes
    int size, room


cdef class Features:
    cdef HashIndex forms, folded, stems
    cdef ClassTable classes
    cdef bint extended
    cdef const int64_t[::1] offsets, tags
    cdef const double[::1] counts
    cdef int32_t[::1] word_of_form, best_tag, first_twin, next_twin, first_relative
    cdef Relative[::1] relatives
    cdef double[::1] twin_counts
    cdef int32_t[::1] twin_tags

    cdef int extract(self, str text, int place, uint64_t* hashes) except -1
    cdef int32_t first_twin_of(self, str text) except -2
    cdef int _list_under_stems(self, const Letters* word, int32_t number, int32_t tag) except -1
    cdef int32_t _tag_of(self, const Letters* word, int start, int end) noexcept
    cdef int32_t _twin_features(self, int32_t group, int32_t own, int case, Sink* sink) noexcept
    cdef void _ending_features(self, const Letters* word, bint capital, Sink* sink) noexcept
    cdef void _compound_features(self, const Letters* word, int cased, Sink* sink) noexcept
    cdef void _class_features(self, const Letters* word, int place, int cased, Sink* sink) noexcept
