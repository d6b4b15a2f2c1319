# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Finds the unsure words of a tagged text, and the features of each."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger.hmm.second_look._traits cimport (
    AMBIGUOUS_MARK, LIKELY_TAGS, SPACING, TABLE_WIDTH, TAG
)
from spacy_hmm_tagger.hmm.unknown._letters cimport mix

cdef enum:  # the places that a feature can read, in the order of `templates.PLACES`
    REACH = 3  # words on each side
    LANDMARK = 2 * REACH + 1
    N_PLACES

cdef enum:
    N_TRAITS = SPACING + 1
    FARTHEST_LANDMARK = 40

cdef uint32_t OUTSIDE = 0xFFFFFFFFu


cdef struct Extent:  # of a sentence
    Py_ssize_t first, last
    bint is_spaced  # not so where every token was given a space, for want of knowing better


cdef class Features:
    cdef const int64_t[:, ::1] templates
    cdef const int32_t[::1] columns
    cdef const uint8_t[::1] is_landmark
    cdef double sure

    def __init__(self, templates, columns, is_landmark, double sure):
        self.templates, self.columns = templates, columns
        self.is_landmark, self.sure = is_landmark, sure

    def of(self, const uint32_t[:, ::1] traits, path, const uint8_t[:] spaces):
        cdef const int32_t[::1] words = path.words, tags = path.tags
        cdef const uint8_t[::1] starts = path.starts
        cdef const int64_t[::1] offsets = path.posteriors.offsets, options = path.posteriors.tags
        cdef const double[::1] shares = path.posteriors.values
        cdef vector[Py_ssize_t] unsure
        cdef vector[Extent] sentences
        cdef Extent sentence = Extent(0, 0, False)
        cdef Py_ssize_t word, item, n
        cdef bint is_unsure
        if spaces is not None and spaces.shape[0] != words.shape[0]:
            raise ValueError("the spaces do not fit the words")
        with nogil:
            for word in range(words.shape[0]):
                if word == sentence.last:
                    sentence = extent(word, starts, spaces)
                if offsets[word + 1] - offsets[word] == 1:
                    continue
                item = offsets[word]
                while options[item] != tags[word]:
                    item += 1
                # The HMM cannot see the spacing, so it is often sure of a quotation mark in vain.
                if shares[item] < self.sure or (
                    sentence.is_spaced and traits[words[word], LIKELY_TAGS] & AMBIGUOUS_MARK
                ):
                    unsure.push_back(word)
                    sentences.push_back(sentence)

        result = (
            np.empty((unsure.size(), N_PLACES), np.int64),
            np.empty((unsure.size(), self.templates.shape[0]), np.uint32),
        )
        cdef int64_t[:, ::1] places = result[0]
        cdef uint32_t[:, ::1] features = result[1]
        cdef uint32_t[N_PLACES * N_TRAITS] values
        cdef uint32_t spacing
        with nogil:
            for n in range(places.shape[0]):
                self._find_places(unsure[n], sentences[n], &tags[0], &places[n, 0])
                self._read(&places[n, 0], &traits[0, 0], &words[0], &tags[0], values)
                spacing = spacing_of(unsure[n], sentences[n], spaces)
                values[REACH * N_TRAITS + SPACING] = spacing
                self._combine(values, &features[n, 0])
        return result

    cdef void _find_places(self, Py_ssize_t word, Extent sentence, const int32_t* tags,
                           int64_t* places) noexcept nogil:
        cdef Py_ssize_t at
        for at in range(word - REACH, word + REACH + 1):
            places[at - word + REACH] = at if sentence.first <= at < sentence.last else -1
        places[LANDMARK] = -1
        for at in range(word - 1, max(sentence.first, word - FARTHEST_LANDMARK) - 1, -1):
            if self.is_landmark[tags[at]]:
                places[LANDMARK] = at
                break

    cdef void _read(self, const int64_t* places, const uint32_t* traits, const int32_t* words,
                    const int32_t* tags, uint32_t* values) noexcept nogil:
        cdef int place, trait
        cdef const uint32_t* row
        for place in range(N_PLACES):
            if places[place] < 0:
                for trait in range(N_TRAITS):
                    values[trait] = OUTSIDE
            else:
                row = traits + <int64_t>words[places[place]] * TABLE_WIDTH
                for trait in range(TABLE_WIDTH):
                    values[trait] = row[trait]
                values[TAG], values[SPACING] = self.columns[tags[places[place]]], OUTSIDE
            values += N_TRAITS

    cdef void _combine(self, const uint32_t* values, uint32_t* features) noexcept nogil:
        cdef Py_ssize_t n
        cdef int64_t first, second
        cdef uint64_t pair
        cdef bint lacks_spacing = values[REACH * N_TRAITS + SPACING] == OUTSIDE
        for n in range(self.templates.shape[0]):
            first, second = self.templates[n, 1], self.templates[n, 2]
            pair = <uint64_t>values[first] << 32 | values[second]
            features[n] = mix(mix(pair, 0), self.templates[n, 0]) >> 32
            if lacks_spacing and second == REACH * N_TRAITS + SPACING:
                features[n] = 0


cdef inline Extent extent(Py_ssize_t first, const uint8_t[::1] starts,
                          const uint8_t[:] spaces) noexcept nogil:
    cdef Extent sentence = Extent(first, first + 1, False)
    while sentence.last < starts.shape[0] and not starts[sentence.last]:
        sentence.is_spaced |= spaces is not None and not spaces[sentence.last - 1]
        sentence.last += 1
    return sentence


cdef inline uint32_t spacing_of(Py_ssize_t word, Extent sentence,
                                const uint8_t[:] spaces) noexcept nogil:
    """A sentence's ends count as spaces."""
    if not sentence.is_spaced:
        return OUTSIDE
    cdef bint before = word == sentence.first or spaces[word - 1]
    return 2 * before + (word == sentence.last - 1 or spaces[word] != 0)
