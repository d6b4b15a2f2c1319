# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The lemma of each pair of word and tag that has come, by spaCy's string ids."""

import numpy as np
from spacy.strings import get_string_id

from libc.stdint cimport int32_t, uint64_t

from spacy_hmm_tagger._hash_index cimport HashIndex, home, prefetch, probe

cdef enum:  # the columns of `tokens`
    ORTH, TAG, LEMMA

cdef enum:  # and of `pairs`
    LEMMA_ID, LAST_RUN

cdef tuple READ = ("ORTH", "TAG", "LEMMA")
cdef object empty = np.empty, UINT64 = np.dtype("u8")


cdef inline uint64_t key_of(uint64_t word, uint64_t tag) noexcept:
    return word * <uint64_t>0xFF51AFD7ED558CCDULL + tag


cdef class PairCache:
    """Starts afresh when it is full. It holds nothing that a memory zone could free."""

    cdef HashIndex index
    cdef uint64_t[:, ::1] pairs
    cdef list lemmas
    cdef object find_lemma
    cdef uint64_t run  # counts the stretches of documents with one vocabulary

    def __init__(self, find_lemma, Py_ssize_t most_pairs):
        self.find_lemma, self.pairs = find_lemma, empty((max(1, most_pairs), 2), UINT64)
        self.index, self.lemmas = HashIndex(), []

    def __len__(self):
        return len(self.lemmas)

    def columns(self, docs, bint overwrite):
        """For each document its lemma ids, and their strings unless an earlier one has them.

        None if a document has no tag.
        """
        cdef list columns = []
        vocab = strings = None
        for doc in docs:
            if doc.vocab is not vocab:
                vocab, strings, self.run = doc.vocab, doc.vocab.strings, self.run + 1
            column = self.column(doc.to_array(READ), strings, overwrite)
            if column is None:
                return None
            columns.append(column)
        return columns

    cdef tuple column(self, const uint64_t[:, ::1] tokens, strings, bint overwrite):
        result = empty(tokens.shape[0], UINT64)
        cdef uint64_t[::1] out = result
        cdef uint64_t word, tag, key
        cdef Py_ssize_t token
        cdef int32_t row
        cdef bint has_tags = tokens.shape[0] == 0
        cdef list needed = []
        for token in range(tokens.shape[0]):
            key = key_of(tokens[token, ORTH], tokens[token, TAG])
            prefetch(self.index.slots + home(self.index.mask, key))
        for token in range(tokens.shape[0]):
            word, tag, out[token] = tokens[token, ORTH], tokens[token, TAG], tokens[token, LEMMA]
            has_tags |= tag != 0
            if tag == 0 or (out[token] and not overwrite):
                continue
            row = probe(self.index.slots, self.index.mask, key_of(word, tag)).number
            if row < 0:
                row = self.add(word, tag, strings)
            out[token] = self.pairs[row, LEMMA_ID]
            if out[token] != word and self.pairs[row, LAST_RUN] != self.run:
                self.pairs[row, LAST_RUN] = self.run
                needed.append(self.lemmas[row])
        return (result, needed) if has_tags else None

    cdef int32_t add(self, uint64_t word_id, uint64_t tag_id, strings) except -1:
        cdef str word = strings[word_id], lemma = self.find_lemma(word, strings[tag_id])
        cdef bint is_word = lemma == word  # then the document has the string
        cdef uint64_t lemma_id = word_id if is_word else get_string_id(lemma)
        if len(self.lemmas) == self.pairs.shape[0]:
            self.index, self.lemmas = HashIndex(), []
        self.pairs[len(self.lemmas), LEMMA_ID] = lemma_id
        self.pairs[len(self.lemmas), LAST_RUN] = 0
        self.lemmas.append(None if is_word else lemma)
        return self.index.insert(key_of(word_id, tag_id))
