# distutils: language = c++
"""What a tagger has worked out about each word type that it has met."""

import numpy as np
from spacy.strings import get_string_id

from libc.stdint cimport uint8_t

from spacy_hmm_tagger._arrays cimport data_of
from spacy_hmm_tagger._hash_index cimport home, prefetch, probe
from spacy_hmm_tagger.text._boundaries cimport LOWER_CASE, WORD, find_starts
from spacy_hmm_tagger.text.boundaries import kind_of
from spacy_hmm_tagger.text.spelling import normalize

cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object)

cdef enum:
    AHEAD = 12  # words, which is enough to hide the wait for memory

cdef object empty = np.empty
cdef object INT8 = np.dtype("i1"), INT32 = np.dtype("i4"), BOOL = np.dtype("?")


cdef class WordCache:
    def __init__(self, table=None, pos_row_of=None):
        self.table, self.words, self.index = table, [], HashIndex()
        self.pos_row_of = pos_row_of or {}

    def __len__(self):
        return len(self.words)

    def add(self, list words):
        strings = {get_string_id(word): word for word in words}
        cdef vector[uint64_t] hashes = list(strings)
        cdef vector[int32_t] rows = vector[int32_t](hashes.size())
        self.look_up(hashes.data(), hashes.size(), 1, strings, rows.data())

    cdef int look_up(self, const uint64_t* hashes, Py_ssize_t size, Py_ssize_t stride,
                     object strings, int32_t* rows) except -1:
        cdef HashIndex index = self.index
        cdef list new = []
        cdef Py_ssize_t n
        for n in range(size):
            prefetch(index.slots + home(index.mask, hashes[stride * min(n + AHEAD, size - 1)]))
            rows[n] = probe(index.slots, index.mask, hashes[stride * n]).number
            if rows[n] < 0:
                word = strings[hashes[stride * n]]
                new.append(word if PyUnicode_IS_ASCII(<str?>word) else normalize(word))
                self.lengths.push_back(len(word))
                rows[n] = index.insert(hashes[stride * n])
        if new:
            self.append(new)
        return 0

    cpdef append(self, list words):
        cdef str word
        cdef Py_UCS4 first
        for word in words:
            if word.isalnum():  # nearly all are, and need no call
                first = word[0]
                self.kinds.push_back(LOWER_CASE if first.islower() else WORD)
            else:
                self.kinds.push_back(kind_of(word))
            self.pos_rows.push_back(self.pos_row_of.get(word, 0))
        self.words += words
        if self.table is not None:
            self.table.add(words)

    def kinds_of(self, rows):
        cdef Py_ssize_t n, size = len(rows)
        result = empty(size, INT8)
        cdef const int32_t* row = <int32_t*>data_of(rows, 4 * size)
        cdef int8_t* kinds = <int8_t*>data_of(result, size)
        for n in range(size):
            kinds[n] = self.kinds.at(row[n])
        return result

    def pos_rows_of(self, rows):
        cdef Py_ssize_t n, size = len(rows)
        result = empty(size, INT32)
        cdef const int32_t* row = <int32_t*>data_of(rows, 4 * size)
        cdef int32_t* pos_rows = <int32_t*>data_of(result, 4 * size)
        for n in range(size):
            pos_rows[n] = self.pos_rows.at(row[n])
        return result

    def sentence_starts(self, words):
        cdef Py_ssize_t n, size = len(words.rows)
        marks = words.starts if words.earlier_starts is None else words.earlier_starts
        result = empty(size, BOOL)
        cdef const int32_t* rows = <int32_t*>data_of(words.rows, 4 * size)
        cdef vector[int8_t] kinds = vector[int8_t](size)
        for n in range(size):
            kinds[n] = self.kinds.at(rows[n])
        find_starts(
            kinds.data(), <uint8_t*>data_of(words.spaces, size), <int8_t*>data_of(marks, size),
            size, <uint8_t*>data_of(result, size),
        )
        return result
