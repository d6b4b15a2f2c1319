from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger.pipeline.arrays._word_cache cimport WordCache


cdef enum:  # what a document has yet to be given
    TAGS = 1
    LEMMAS = 2


cdef struct Token:
    uint64_t orth, tag
    int32_t row
    uint16_t pos
    int8_t mark
    uint8_t has_space


cdef struct Extent:  # of a document
    Py_ssize_t first_token, end_token, first_word, end_word


cdef struct Place:  # of a word
    int32_t token  # in the batch
    int32_t character  # in the document


cdef class Tokens:
    cdef WordCache cache
    cdef vector[Token] tokens
    cdef vector[uint64_t] lemmas  # by token, if they have been read
    cdef vector[Extent] extents
    cdef vector[uint8_t] unwritten  # by document
    cdef vector[Place] places
    cdef object rows, starts, spaces
    cdef list firsts
    cdef bint is_annotated

    cdef _read(self, doc, bint with_lemmas)
    cdef read_lemmas(self, docs)
    cpdef write(self, docs)
    cdef _find_words(self)
