# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Finds a word's classes by its hash, so that a million words need no strings."""

import numpy as np

from libc.math cimport log2

from spacy_hmm_tagger._hash_index cimport prefetch
from spacy_hmm_tagger.hmm.unknown._letters cimport BASE, CAPITALS, LOWER, TITLE, mix, read

cdef enum:
    # Among a million words, an unlisted one is taken for a listed one once in 70,000 times.
    HASH_BITS = 36
    VALUE_BITS = 28  # the class, then five bits for the rank and two for the case
    CLASS_SHIFT = 7
    MIXED = 3  # a case, as in "iPhone" and "McDonald"


cdef inline uint64_t key_of(uint64_t letters) noexcept nogil:
    return mix(mix(1, letters), 1) >> (64 - HASH_BITS)


cdef inline uint64_t hash_of(const Letters* word) noexcept nogil:
    return key_of(word.prefixes[word.length])


cdef inline int case_of(const Letters* word) noexcept nogil:
    cdef int i
    if word.case == CAPITALS:
        return CAPITALS
    for i in range(1, word.length):
        if word.letters[i] != word.lower[i] and word.letters[i - 1] != c"-":
            return MIXED
    return TITLE if word.case == TITLE else LOWER


def hashes_and_values(list words, const uint32_t[::1] classes):
    if classes.shape[0] != len(words):
        raise ValueError("one class is needed for each word")
    result = np.empty(len(words), np.uint64), np.empty(len(words), np.uint32)
    cdef uint64_t[::1] hashes = result[0]
    cdef uint32_t[::1] values = result[1]
    cdef Letters word
    cdef Py_ssize_t i
    cdef int rank
    for i in range(len(words)):
        read(words[i], &word, True)
        hashes[i], rank = hash_of(&word), min(<int>(1.5 * log2(i + 1)), 31)
        values[i] = (classes[i] + 1) << CLASS_SHIFT | rank << 2 | case_of(&word)
    return result


cdef class ClassTable:
    def __init__(self, hashes, values, paths, parts, endings):
        cdef Letters ending
        if not (
            len(hashes) == len(values) > 0
            and (hashes[1:] >= hashes[: len(hashes) - 1]).all()
            and hashes.max() < 2 ** int(HASH_BITS)
            and values.max() < len(paths) << int(CLASS_SHIFT) <= 2 ** int(VALUE_BITS)
            and len(parts) in (0, len(hashes))
            and len(endings) <= MOST_ENDINGS
        ):
            raise ValueError("inconsistent word classes")
        self.items, self.branches = hashes << np.uint64(VALUE_BITS) | values, paths
        self.parts_of_item = parts
        bits = max(len(hashes).bit_length() - 2, 1)
        self.shift = HASH_BITS - bits
        sizes = np.bincount((hashes >> np.uint64(self.shift)).view(np.int64), minlength=2**bits)
        self.buckets = np.append(0, sizes.cumsum()).astype(np.uint32)
        for text in endings:
            read(text, &ending, True)
            self.ending_hashes[self.n_endings] = ending.prefixes[ending.length]
            self.ending_powers[self.n_endings] = pow(int(BASE), int(ending.length), 2**64)
            self.n_endings += 1

    cdef void expect(self, const Letters* word) noexcept nogil:
        cdef int n
        cdef uint32_t first = self.buckets[hash_of(word) >> self.shift]
        prefetch(&self.items[0] + first)
        if self.parts_of_item.shape[0]:
            prefetch(&self.parts_of_item[0] + first)
        for n in range(self.n_endings):
            prefetch(&self.items[0] + self.buckets[with_ending(self, word, n) >> self.shift])

    cdef Classes find_letters(self, const Letters* word) noexcept nogil:
        cdef uint64_t key = hash_of(word), bucket = key >> self.shift
        cdef uint32_t at
        cdef int32_t[4] by_case = [0, 0, 0, 0]
        cdef int32_t value, commonest = 0, parts = 0
        for at in range(self.buckets[bucket], self.buckets[bucket + 1]):
            if self.items[at] >> VALUE_BITS == key:
                value = self.items[at] & ((1 << VALUE_BITS) - 1)
                commonest = commonest or value
                if self.parts_of_item.shape[0]:
                    parts |= self.parts_of_item[at]
                by_case[value & 3] = by_case[value & 3] or value
        return Classes(
            by_case[case_of(word)] >> CLASS_SHIFT,
            by_case[LOWER] >> CLASS_SHIFT,
            by_case[TITLE] >> CLASS_SHIFT,
            commonest >> CLASS_SHIFT,
            commonest & 3,
            by_case[LOWER] >> 2 & 31,
            by_case[TITLE] >> 2 & 31,
            parts,
        )

    cdef int listed_endings(self, const Letters* word) noexcept nogil:
        """A bit for each ending that makes a listed word of this one, as "ly" does of "glad"."""
        cdef uint64_t key
        cdef uint32_t at
        cdef int n, found = 0
        for n in range(self.n_endings):
            key = with_ending(self, word, n)
            for at in range(self.buckets[key >> self.shift], self.buckets[(key >> self.shift) + 1]):
                found |= (self.items[at] >> VALUE_BITS == key) << n
        return found

    cdef Classes find(self, str word) except *:
        cdef Letters letters
        read(word, &letters, True)
        return self.find_letters(&letters)

    def of(self, list words):
        result = np.empty((len(words), 4), dtype=np.int32)
        cdef int32_t[:, ::1] out = result
        cdef Classes found
        cdef Py_ssize_t i
        for i in range(len(words)):
            found = self.find(words[i])
            out[i, 0], out[i, 1] = found.own, found.lower
            out[i, 2], out[i, 3] = found.title, found.commonest
        return result


cdef inline uint64_t with_ending(ClassTable table, const Letters* word, int n) noexcept nogil:
    return key_of(word.prefixes[word.length] * table.ending_powers[n] + table.ending_hashes[n])
