cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport HashIndex
from spacy_hmm_tagger.pipeline.arrays._doc_array cimport DocArray
from spacy_hmm_tagger.pipeline.arrays._word_cache cimport WordCache


cdef struct Token:
    int32_t row, label, character
    uint16_t pos
    int8_t mark
    uint8_t has_space


cdef struct Extent:  # of a document
    Py_ssize_t first_token, end_token, first_word, end_word


@cython.final
cdef class Tokens:
    cdef WordCache cache
    cdef vector[Token] tokens
    cdef vector[Extent] extents
    cdef vector[int32_t] places  # the token of each word
    cdef object rows, starts, spaces
    cdef list firsts
    cdef bint is_annotated

    cdef _read(self, DocArray array, HashIndex labels)
    cdef _find_words(self)
