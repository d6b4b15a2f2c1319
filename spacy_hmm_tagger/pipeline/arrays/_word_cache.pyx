# distutils: language = c++
"""What a tagger has worked out about each word type that it has met."""

from spacy.strings import get_string_id

cimport cython
from libc.stdint cimport uint8_t

from spacy_hmm_tagger._arrays cimport BOOL, data_of, first_byte, gather, new_array
from spacy_hmm_tagger.text._boundaries cimport find_starts, plain_kind
from spacy_hmm_tagger.text.boundaries import kind_of
from spacy_hmm_tagger.text.spelling import normalize

cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object)


@cython.final
cdef class WordCache:
    def __init__(self, table=None, pos_row_of=None):
        self.table, self.words, self.index = table, [], HashIndex()
        self.pos_row_of, self.waiting = pos_row_of or {}, []

    def __len__(self):
        return len(self.words)

    def add(self, list words):
        for word in words:
            if self.find(key := get_string_id(word)) < 0:
                self.insert(key, word)
        self.add_waiting()

    cdef int32_t insert(self, uint64_t key, str word) except -1:
        self.waiting.append(word if PyUnicode_IS_ASCII(word) else normalize(word))
        return self.index.insert(key)

    cdef add_waiting(self):
        if self.waiting:
            words, self.waiting = self.waiting, []
            self.append(words)

    cpdef append(self, list words):
        cdef str word
        cdef int kind
        for word in words:
            kind = plain_kind(word)
            self.kinds.push_back(kind if kind >= 0 else kind_of(word))
            self.pos_rows.push_back(self.pos_row_of.get(word, 0))
        self.words += words
        if self.table is not None:
            self.table.add(words)

    def kinds_of(self, rows):
        return gather(self.kinds.data(), self.kinds.size(), rows)

    def pos_rows_of(self, rows):
        return gather(self.pos_rows.data(), self.pos_rows.size(), rows)

    def sentence_starts(self, words):
        kinds = self.kinds_of(words.rows)
        cdef Py_ssize_t size = len(kinds)
        marks = words.starts if words.earlier_starts is None else words.earlier_starts
        result = new_array(size, BOOL)
        find_starts(
            <int8_t*>first_byte(kinds), <uint8_t*>data_of(words.spaces, size),
            <int8_t*>data_of(marks, size), size, <uint8_t*>first_byte(result),
        )
        return result
