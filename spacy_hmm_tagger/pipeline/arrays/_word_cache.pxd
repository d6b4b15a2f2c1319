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
    cdef vector[int32_t] pos_rows, lengths  # the lengths are of the words as written
    cdef vector[uint64_t] hashes
    cdef dict pos_row_of
    cdef HashIndex index
    cdef object identity, leader  # the second is that of the cache which it last followed
    cdef vector[int32_t] own_rows  # by the leader's rows, or -1
    cdef bint reads_lemmas  # since a lemmatizer follows its tagger

    cdef int32_t insert(self, uint64_t key, str word) except -1
    cdef int32_t _new_row(self, uint64_t key, str word, Py_ssize_t length) except -1
    cdef object follow(self, WordCache leader, leader_rows)
    cdef add_waiting(self)
    cpdef append(self, list words)

    cdef inline void expect(self, uint64_t key) noexcept:
        expect(self.index, key)

    cdef inline int32_t find(self, uint64_t key) noexcept:
        return look_up(self.index, key)
