from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from spacy_hmm_tagger.hmm.unknown._letters cimport Letters

cdef enum:
    MOST_ENDINGS = 8


cdef struct Classes:  # of one word in different cases; 0 where that spelling is not listed
    int32_t own, lower, title, commonest
    int32_t commonest_case
    int32_t lower_rank, title_rank  # by frequency, on a log scale
    int32_t parts  # of speech, as `dictionary.py` gives them


cdef class ClassTable:
    cdef const uint64_t[::1] items
    cdef const uint32_t[::1] buckets, branches
    cdef const uint8_t[::1] parts_of_item  # empty without a dictionary
    cdef int shift, n_endings
    cdef uint64_t[MOST_ENDINGS] ending_hashes, ending_powers

    cdef Classes find(self, str word) except *
    cdef Classes find_letters(self, const Letters* word) noexcept nogil
    cdef void expect(self, const Letters* word) noexcept nogil
    cdef int listed_endings(self, const Letters* word) noexcept nogil
