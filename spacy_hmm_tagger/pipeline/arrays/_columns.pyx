# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The loops between the columns of `Doc.to_array` and the taggers' arrays. See `Batch`."""

import numpy as np

from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport HashIndex, probe

cdef enum:  # the columns of `tokens`
    ORTH, SENT_START, TAG, POS, SPACY

cdef enum:  # as in `Kind`
    SPACE = 9
    BLANK_LINE = 10

cdef object empty = np.empty
cdef object INT8 = np.dtype("i1"), INT32 = np.dtype("i4"), BOOL = np.dtype("?")
cdef object INT64 = np.dtype("i8"), UINT64 = np.dtype("u8")


cdef class Columns:
    """The tokens of some documents, end to end, and those of them that are words."""

    cdef const uint64_t[:, ::1] tokens
    cdef list offsets
    cdef int32_t[::1] word_rows
    cdef int8_t[::1] word_starts
    cdef int64_t[::1] word_places
    cdef vector[int32_t] characters  # cheaper to add up than to read as one more column
    cdef Py_ssize_t size
    cdef readonly object rows, starts, spaces, places
    cdef readonly list firsts  # the first word of each document, and the end
    cdef readonly bint has_tags, has_pos

    def __init__(
        self, tokens, list offsets, const int32_t[::1] rows, const int8_t[::1] kinds,
        const int32_t[::1] lengths,
    ):
        self.tokens, self.offsets = tokens, offsets
        cdef Py_ssize_t doc, token, end, word = 0, n = rows.shape[0]
        cdef int32_t character
        cdef int8_t kind, mark, pending
        if not n == self.tokens.shape[0] == offsets[len(offsets) - 1]:
            raise ValueError("one row is needed for each token")
        for token in range(n):
            self.size += kinds[rows[token]] < SPACE
        self.word_rows = self.rows = empty(self.size, INT32)
        self.word_starts = self.starts = empty(self.size, INT8)
        self.word_places = self.places = empty(self.size, INT64)
        self.spaces, self.firsts = empty(self.size, BOOL), []
        cdef uint8_t[::1] spaces = self.spaces
        self.characters.resize(self.size + 1)
        for doc in range(len(offsets) - 1):
            self.firsts.append(word)
            character = 0
            pending, end = 2, offsets[doc + 1]  # 2 overrules the next word's mark, 1 does not
            for token in range(<Py_ssize_t>offsets[doc], end):
                kind, mark = kinds[rows[token]], <int8_t>self.tokens[token, SENT_START]
                self.characters[word] = character
                character += lengths[rows[token]] + (self.tokens[token, SPACY] != 0)
                if kind >= SPACE:
                    pending = max(pending, <int8_t>(2 if mark == 1 else kind == BLANK_LINE))
                    continue
                self.word_starts[word] = 1 if pending == 2 or (pending and mark == 0) else mark
                self.word_rows[word], self.word_places[word] = rows[token], token
                spaces[word] = (
                    self.tokens[token, SPACY] != 0
                    or token + 1 == end
                    or kinds[rows[token + 1]] >= SPACE
                )
                self.has_tags |= self.tokens[token, TAG] != 0
                self.has_pos |= self.tokens[token, POS] != 0
                pending, word = 0, word + 1
        self.firsts.append(word)

    def character_offsets(self):
        return list(self.characters)[: self.size]

    def label_numbers(self, HashIndex labels, int32_t no_tag, int32_t foreign_tag):
        result = empty(self.size, INT32)
        cdef int32_t[::1] numbers = result
        cdef Py_ssize_t word
        cdef uint64_t tag
        cdef int32_t number
        for word in range(self.size):
            tag = self.tokens[self.word_places[word], TAG]
            number = probe(labels.slots, labels.mask, tag).number
            numbers[word] = no_tag if tag == 0 else foreign_tag if number < 0 else number
        return result

    def found_starts(self, const uint8_t[::1] starts):
        """For each document whose marks left any open, the character offsets of its sentences."""
        cdef dict found = {}
        cdef Py_ssize_t doc, word, first, end
        if starts.shape[0] != self.size:
            raise ValueError("one start is needed for each word")
        for doc in range(len(self.firsts) - 1):
            first, end = self.firsts[doc], self.firsts[doc + 1]
            word = first
            while word < end and self.word_starts[word]:
                word += 1
            if word < end:
                found[doc] = note = []
                for word in range(first, end):
                    if starts[word]:
                        note.append(self.characters[word])
        return found

    def take_starts(self, int8_t[::1] starts, Py_ssize_t doc, list found):
        """Fill a document's open marks in `starts` from its list of `found_starts`."""
        cdef Py_ssize_t word, n = 0
        cdef int64_t start = found[0]
        if starts.shape[0] != self.size:
            raise ValueError("one start is needed for each word")
        for word in range(<Py_ssize_t>self.firsts[doc], <Py_ssize_t>self.firsts[doc + 1]):
            while start < self.characters[word] and n + 1 < len(found):
                n += 1
                start = found[n]
            if starts[word] == 0:
                starts[word] = 1 if self.characters[word] == start else -1

    def tag_columns(
        self, const int32_t[::1] tags, const uint64_t[::1] hashes, const int32_t[::1] pos_rows,
        const uint8_t[:, ::1] pos_ids, const uint8_t[::1] keeps_pos, tuple space, bint overwrite,
    ):
        """The tag and pos of each token, the documents that change, and the labels in use."""
        if tags.shape[0] != self.size or (keeps_pos is not None and len(keeps_pos) != self.size):
            raise ValueError("one tag is needed for each word")
        values = empty((self.tokens.shape[0], 2), UINT64)
        cdef uint64_t[:, ::1] out = values
        cdef bytearray used = bytearray(hashes.shape[0])
        cdef unsigned char* is_used = used
        cdef list changed = [], labels = []
        cdef uint64_t space_tag = space[0], space_pos = space[1], tag, pos, differences
        cdef Py_ssize_t doc, token, word = 0
        cdef int32_t label
        cdef bint is_stale
        for doc in range(len(self.offsets) - 1):
            differences = 0
            for token in range(<Py_ssize_t>self.offsets[doc], <Py_ssize_t>self.offsets[doc + 1]):
                tag, pos = self.tokens[token, TAG], self.tokens[token, POS]
                if word == self.size or self.word_places[word] != token:
                    if overwrite or tag == 0:
                        tag, pos = space_tag, space_pos if overwrite or pos == 0 else pos
                else:
                    label = tags[word]
                    if 0 <= label < hashes.shape[0]:
                        # A pos that is set stays, unless it went with the tag that is replaced.
                        is_stale = tag != 0 and tag != hashes[label]
                        if keeps_pos is not None and keeps_pos[word]:
                            is_stale = False
                        if overwrite or pos == 0 or is_stale:
                            pos = pos_ids[pos_rows[self.word_rows[word]], label]
                        if tag != hashes[label] and not is_used[label]:
                            is_used[label] = True
                            labels.append(label)
                        tag = hashes[label]
                    word += 1
                out[token, 0], out[token, 1] = tag, pos
                differences |= (tag ^ self.tokens[token, TAG]) | (pos ^ self.tokens[token, POS])
            if differences:
                changed.append(doc)
        return values, changed, labels
