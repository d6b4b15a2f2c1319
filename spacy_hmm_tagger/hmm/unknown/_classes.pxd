from libc.stdint cimport int32_t, uint32_t, uint64_t

from spacy_hmm_tagger.hmm.unknown._letters cimport Letters


cdef struct Classes:  # of one word in different cases; 0 where that spelling is not listed
    int32_t own, lower, title, commonest
    int32_t commonest_case


cdef class ClassTable:
    cdef const uint64_t[::1] items
    cdef const uint32_t[::1] buckets, branches
    cdef int shift

    cdef Classes find(self, str word) except *
    cdef Classes find_letters(self, const Letters* word) noexcept nogil
    cdef void expect(self, const Letters* word) noexcept nogil
