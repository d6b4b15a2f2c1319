# distutils: language = c++
# cython: boundscheck=False, wraparound=False
"""Sorts words by what rules on a tagger can test, so that few need a call of Python."""

from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport HashIndex, expect, look_up, text_key

from .features import SHAPES, shape

cdef enum:  # groups of words. Each set of tags that a known word has is another.
    LISTED, UNKNOWN

cdef enum:
    SMALL = 1
    CAPITAL = 2
    DIGIT = 4
    OTHER = 8
    ASCII_SPELLINGS = 48

cdef Py_ssize_t N_SPELLINGS = ASCII_SPELLINGS + len(SHAPES)


cdef inline int kind_of(Py_UCS4 character) noexcept:
    return (
        SMALL * (u"a" <= character <= u"z")
        + CAPITAL * (u"A" <= character <= u"Z")
        + DIGIT * (u"0" <= character <= u"9")
    ) or OTHER


cdef int spelling_of(str word) except -1:
    """Words with the same number have the same shape. The first character is no mark."""
    cdef Py_ssize_t at
    cdef int rest = 0
    if not word.isascii():
        return ASCII_SPELLINGS + SHAPES.index(shape(word))
    for at in range(1, len(word)):
        rest |= kind_of(word[at])
    return 16 * (kind_of(word[0]) // 2) + rest


cdef class AlikeWords:
    cdef object profile_of
    cdef HashIndex groups
    cdef bint by_shape
    cdef vector[int32_t] profiles  # by group and spelling, or -1

    def __init__(self, profile_of, dict tags_of, listed, bint by_shape):
        cdef dict group_of = {}
        self.profile_of, self.groups, self.by_shape = profile_of, HashIndex(len(tags_of)), by_shape
        for word, tags in tags_of.items():
            self.groups.put(text_key(word), group_of.setdefault(tags, UNKNOWN + 1 + len(group_of)))
        for word in listed:
            self.groups.put(text_key(word), LISTED)
        self.profiles.assign(N_SPELLINGS * (UNKNOWN + 1 + len(group_of)), -1)

    def profiles_of(self, list words):
        cdef list result = []
        cdef Py_ssize_t n, kind
        cdef int32_t group
        cdef str word
        cdef vector[uint64_t] keys
        for word in words:
            keys.push_back(text_key(word))
        for n in range(len(words)):
            expect(self.groups, keys[min(n + 8, len(words) - 1)])
            word, group = words[n], look_up(self.groups, keys[n])
            if group == LISTED or not (word and (<Py_UCS4>word[0]).isalnum()):
                result.append(self.profile_of(word))
                continue
            kind = N_SPELLINGS * max(group, <int32_t>UNKNOWN)
            kind += spelling_of(word) if self.by_shape else 0
            if self.profiles[kind] < 0:
                self.profiles[kind] = self.profile_of(word)
            result.append(self.profiles[kind])
        return result
