cimport cython
from libc.stdint cimport int8_t, int32_t, uint64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport HashIndex, expect, look_up


@cython.final
cdef class WordCache:
    cdef readonly object table
    cdef readonly list words
    cdef list waiting  # words that have a row, but are not yet in the table
    cdef vector[int8_t] kinds
    cdef vector[int32_t] pos_rows
    cdef dict pos_row_of
    cdef HashIndex index

    cdef int32_t insert(self, uint64_t key, str word) except -1
    cdef add_waiting(self)
    cpdef append(self, list words)

    cdef inline void expect(self, uint64_t key) noexcept:
        expect(self.index, key)

    cdef inline int32_t find(self, uint64_t key) noexcept:
        return look_up(self.index, key)
