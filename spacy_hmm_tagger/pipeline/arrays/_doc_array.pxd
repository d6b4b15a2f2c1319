cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

# As spaCy 3 has them (spacy.io/api/cython-structs). `find_array` checks that it does.

cdef struct LexemeC:
    uint64_t flags, lang, id, length, orth


cdef struct TokenC:
    const LexemeC* lex
    uint64_t morph
    int32_t pos, spacy
    uint64_t tag
    int32_t idx
    uint64_t lemma, norm
    int32_t head
    uint64_t dep
    int32_t l_kids, r_kids, l_edge, r_edge, sent_start, ent_iob
    uint64_t ent_type, ent_kb_id, ent_id


@cython.final
cdef class DocArray:
    cdef TokenC* tokens  # of the open document, until its length changes
    cdef Py_ssize_t size
    cdef object doc
    cdef vector[TokenC] copied_tokens
    cdef vector[LexemeC] copied_lexemes

    cdef int open(self, doc) except -1
    cdef int reopen(self, doc, Py_ssize_t size) except -1
    cdef int _copy(self) except -1
    cdef int commit(self) except -1
