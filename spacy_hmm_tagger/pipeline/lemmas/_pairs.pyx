# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The lemma of each pair of word and tag that has come, by spaCy's string ids."""

import numpy as np
from spacy.strings import get_string_id

from libc.stdint cimport int32_t, uint64_t

from spacy_hmm_tagger._hash_index cimport HashIndex, probe

cdef enum:  # the columns of `tokens`
    ORTH, TAG, LEMMA

cdef object empty = np.empty, UINT64 = np.dtype("u8")


cdef class PairCache:
    """Starts afresh when it is full. It holds nothing that a memory zone could free."""

    cdef HashIndex index
    cdef uint64_t[::1] ids
    cdef list lemmas  # None where the lemma is the word, whose string the document has
    cdef object find_lemma

    def __init__(self, find_lemma, Py_ssize_t most_pairs):
        self.find_lemma, self.ids = find_lemma, empty(max(1, most_pairs), UINT64)
        self.index, self.lemmas = HashIndex(), []

    def __len__(self):
        return len(self.lemmas)

    def column(self, const uint64_t[:, ::1] tokens, strings, bint overwrite):
        """Each token's lemma id and the strings that they need. None if no token has a tag."""
        result = empty(tokens.shape[0], UINT64)
        cdef uint64_t[::1] out = result
        cdef uint64_t word, tag, key
        cdef Py_ssize_t token
        cdef int32_t row
        cdef bint has_tags = tokens.shape[0] == 0
        cdef list needed = []
        for token in range(tokens.shape[0]):
            word, tag, out[token] = tokens[token, ORTH], tokens[token, TAG], tokens[token, LEMMA]
            has_tags |= tag != 0
            if tag == 0 or (out[token] and not overwrite):
                continue
            key = word * <uint64_t>0xFF51AFD7ED558CCDULL + tag
            row = probe(self.index.slots, self.index.mask, key).number
            if row < 0:
                row = self.add(key, word, strings[word], strings[tag])
            out[token] = self.ids[row]
            if out[token] != word:
                needed.append(self.lemmas[row])
        return (result, needed) if has_tags else None

    cdef int32_t add(self, uint64_t key, uint64_t word_id, str word, str tag) except -1:
        cdef str lemma = self.find_lemma(word, tag)
        cdef bint is_word = lemma == word
        cdef uint64_t lemma_id = word_id if is_word else get_string_id(lemma)
        if len(self.lemmas) == self.ids.shape[0]:
            self.index, self.lemmas = HashIndex(), []
        self.ids[len(self.lemmas)] = lemma_id
        self.lemmas.append(None if is_word else lemma)
        return self.index.insert(key)
