from libc.stdint cimport int8_t, int32_t, uint64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport HashIndex


cdef class WordCache:
    cdef readonly object table
    cdef readonly list words
    cdef vector[int8_t] kinds
    cdef vector[int32_t] pos_rows, lengths  # the lengths are of the words as written
    cdef dict pos_row_of
    cdef HashIndex index

    cdef int look_up(self, const uint64_t* hashes, Py_ssize_t size, Py_ssize_t stride,
                     object strings, int32_t* rows) except -1
    cpdef append(self, list words)
