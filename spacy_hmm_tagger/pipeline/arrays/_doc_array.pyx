# distutils: language = c++
# cython: boundscheck=False, wraparound=False
"""A document's tokens as C structs: spaCy's own if a probe finds them, or else a copy.

`Doc.to_array` and `Doc.from_array` take longer than the search, and to `cimport` spaCy would tie
a wheel to one build of it.
"""

import gc

import numpy as np
from spacy.tokens import Doc
from spacy.vocab import Vocab

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport uintptr_t

cdef list WRITTEN = ["TAG", "POS", "LEMMA"]
cdef list READ = [*WRITTEN, "ORTH", "SPACY", "IDX", "SENT_START"]


@cython.final
cdef class DocArray:
    cdef int open(self, doc) except -1:
        self.doc, self.size = doc, len(doc)
        if not array_field or type(doc) is not Doc:
            return self._copy()
        self.copied_tokens.clear()
        self.tokens = <TokenC*>field_of(doc, array_field)
        return 0

    cdef int reopen(self, doc, Py_ssize_t size) except -1:
        """For writing what was predicted when the document had this many tokens."""
        self.open(doc)
        if self.size != size:
            raise ValueError(f"the prediction is for {size} tokens, but the Doc has {self.size}")
        return 0

    cdef int _copy(self) except -1:
        cdef const uint64_t[:, :] values = self.doc.to_array(READ)
        cdef TokenC* token
        cdef Py_ssize_t n
        self.size = values.shape[0]
        self.copied_tokens.resize(self.size)
        self.copied_lexemes.resize(self.size)
        self.tokens = self.copied_tokens.data()
        for n in range(self.size):
            token = &self.tokens[n]
            token.tag, token.pos, token.lemma = values[n, 0], values[n, 1], values[n, 2]
            token.lex, self.copied_lexemes[n].orth = &self.copied_lexemes[n], values[n, 3]
            token.spacy, token.idx, token.sent_start = values[n, 4], values[n, 5], values[n, 6]
        return 0

    cdef int commit(self) except -1:
        """To be called after changing any tag, pos or lemma."""
        if not self.copied_tokens.empty():
            values = [(token.tag, token.pos, token.lemma) for token in self.copied_tokens]
            self.doc.from_array(WRITTEN, np.array(values, np.uint64))
        return 0


def find_array(doc_type):
    probe = doc_type(
        Vocab(), ["a", "bc", "def"], [True, False, True], tags=["A", "B", "C"],
        pos=["NOUN", "VERB", "X"], lemmas=["x", "y", "z"], sent_starts=[1, -1, 0],
    )
    fields = range(1, Doc.__basicsize__ // sizeof(void*))
    return next((n for n in fields if holds_tokens(probe, field_of(probe, n))), 0)


cdef inline uintptr_t field_of(doc, Py_ssize_t number) noexcept:
    return (<uintptr_t*><PyObject*>doc)[number]


cdef bint holds_tokens(doc, uintptr_t address) except -1:
    """Whether all that `to_array` gives is there. It reads only what spaCy has allocated."""
    cdef const TokenC* token = <TokenC*>address
    if not lies_in(doc, address, len(doc) * sizeof(TokenC)):
        return False
    for row in doc.to_array(READ).tolist():
        if not lies_in(doc.vocab, <uintptr_t>token.lex, sizeof(LexemeC)) or row != [
            token.tag, token.pos, token.lemma, token.lex.orth, token.spacy, token.idx,
            <uint64_t>token.sent_start,
        ]:
            return False
        token += 1
    return True


def lies_in(owner, address, size):
    """Whether these bytes are within a block of one of the owner's memory pools."""
    return any(
        first <= address <= first + length - size
        for pool in gc.get_referents(owner)
        for first, length in getattr(pool, "addresses", {}).items()
    )


cdef Py_ssize_t array_field = find_array(Doc)
