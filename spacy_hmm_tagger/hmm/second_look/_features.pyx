# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Finds the unsure words of a tagged text, the features of each, and the tag that these favour."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from spacy_hmm_tagger._arrays cimport INT64, data_of, first_byte, new_array
from spacy_hmm_tagger._hash_index cimport prefetch
from spacy_hmm_tagger.hmm.second_look._traits cimport (
    AMBIGUOUS_MARK, CAPITALISED, CAPITALS, COMMON, FIRST, KIND, NAME, SPACING, TABLE_WIDTH, TAG
)
from spacy_hmm_tagger.hmm.second_look._weights cimport UNITS, Weights, row_of, weight_in
from spacy_hmm_tagger.hmm.unknown._letters cimport mix

cdef enum:  # the places that a feature can read, in the order of `templates.PLACES`
    REACH = 2  # words on each side
    LANDMARK = 2 * REACH + 1
    NEXT_LANDMARK, UNCOMMON, LAST_CAPITAL, N_PLACES

cdef enum:
    N_TRAITS = CAPITALS + 1
    HERE = REACH * N_TRAITS  # where the word's own values begin
    FARTHEST = 40  # words, for the places that are searched for

cdef uint32_t OUTSIDE = 0xFFFFFFFFu


cdef struct Path:  # as `BestPath`, with the words' traits and spacing
    Py_ssize_t size
    const int32_t* words
    int32_t* tags
    const uint8_t* starts
    const uint8_t* spaces  # NULL if they are not known
    const int64_t* offsets
    const int64_t* options
    double* shares
    const uint32_t* traits


cdef struct Unsure:
    int32_t word, first, end  # the last two are those of its sentence
    bint is_spaced  # not so where every token was given a space, for want of knowing better


cdef struct Template:
    uint64_t seed
    int32_t first, second


@cython.final
cdef class Features:
    cdef vector[Template] templates
    cdef vector[int32_t] columns
    cdef vector[uint8_t] is_landmark
    cdef double sure

    def __init__(self, templates, columns, is_landmark, double sure):
        for seed, first, second in templates.tolist():
            self.templates.push_back(Template(seed, first, second))
        self.columns, self.is_landmark, self.sure = columns.tolist(), is_landmark.tolist(), sure

    def of(self, traits, best_path, spaces):
        cdef Path path = path_of(traits, best_path, spaces)
        cdef vector[Unsure] unsure
        cdef Py_ssize_t n, n_templates = self.templates.size()
        self._find_unsure(&path, unsure)
        result = (
            np.empty((unsure.size(), N_PLACES), np.int64),
            np.empty((unsure.size(), n_templates), np.uint32),
        )
        cdef int64_t* places = <int64_t*>data_of(result[0], 8 * N_PLACES * unsure.size())
        cdef uint32_t* features = <uint32_t*>first_byte(result[1])
        with nogil:
            for n in range(<Py_ssize_t>unsure.size()):
                self._extract(&path, unsure[n], places + n * N_PLACES, features + n * n_templates)
        return result

    def rescore(self, traits, best_path, spaces, Weights weights, double trust, double floor):
        cdef Path path = path_of(traits, best_path, spaces)
        cdef vector[Unsure] unsure
        self._find_unsure(&path, unsure)
        cdef Py_ssize_t n, template, size = unsure.size(), n_templates = self.templates.size()
        result = new_array(size, INT64)
        cdef int64_t* words = <int64_t*>first_byte(result)
        cdef vector[int32_t] tags = vector[int32_t](size)
        cdef vector[uint32_t] features = vector[uint32_t](2 * n_templates)
        cdef uint32_t* current = features.data()
        cdef uint32_t* coming = current + n_templates
        cdef const int16_t* row
        cdef int64_t[N_PLACES] places
        cdef int64_t low, high
        with nogil:
            # One word's weights are on their way from memory while the word before is scored.
            for n in range(size + 1):
                if n < size:
                    words[n] = unsure[n].word
                    expect_traits(&path, unsure[min(n + 2, size - 1)])
                    self._extract(&path, unsure[n], places, coming)
                    low = self.columns[path.options[path.offsets[words[n]]]]
                    high = self.columns[path.options[path.offsets[words[n] + 1] - 1]]
                    for template in range(n_templates):
                        row = &weights.slots[row_of(coming[template], weights.mask)]
                        prefetch(row + low)
                        prefetch(row + high)
                if n > 0:
                    tags[n - 1] = self._score(&path, words[n - 1], current, weights, trust, floor)
                current, coming = coming, current
            for n in range(size):  # only now, since the features read the HMM's tags
                path.tags[words[n]] = tags[n]
        return result

    cdef inline int32_t _score(self, const Path* path, Py_ssize_t word, const uint32_t* features,
                               Weights weights, double trust, double floor) noexcept nogil:
        """Puts the scores in place of the posteriors, and returns the best tag."""
        cdef Py_ssize_t item, template, best = path.offsets[word]
        cdef const int16_t* column
        cdef uint32_t mask = weights.mask
        cdef bint is_mark = kind_of(path, word) & AMBIGUOUS_MARK
        cdef int total
        for item in range(path.offsets[word], path.offsets[word + 1]):
            if path.shares[item] == 0 and not is_mark:  # outside the beam, whence few come back
                path.shares[item] = -INFINITY
                continue
            total, column = 0, &weights.slots[self.columns[path.options[item]]]
            for template in range(<Py_ssize_t>self.templates.size()):
                total += weight_in(column[row_of(features[template], mask)], features[template])
            path.shares[item] = trust * log(path.shares[item] + floor) + <double>total / UNITS
            best = item if path.shares[item] > path.shares[best] else best
        return path.options[best]

    cdef int _find_unsure(self, const Path* path, vector[Unsure]& found) except -1:
        cdef Unsure unsure = Unsure(0, 0, 0, False)
        cdef Py_ssize_t word, item
        for word in range(path.size):
            if word == unsure.end:
                unsure = Unsure(word, word, word + 1, False)
                while unsure.end < path.size and not path.starts[unsure.end]:
                    unsure.is_spaced |= path.spaces != NULL and not path.spaces[unsure.end - 1]
                    unsure.end += 1
            item = path.offsets[word]
            if path.offsets[word + 1] <= item + 1:
                continue
            while path.options[item] != path.tags[word]:
                item += 1
            # The HMM cannot see the spacing, so it is often sure of a quotation mark in vain.
            if path.shares[item] < self.sure or (
                kind_of(path, word) & AMBIGUOUS_MARK and unsure.is_spaced
            ):
                unsure.word = word
                found.push_back(unsure)
        return 0

    cdef void _extract(self, const Path* path, Unsure unsure, int64_t* places,
                       uint32_t* features) noexcept nogil:
        cdef uint32_t[N_PLACES * N_TRAITS] values
        cdef uint32_t* own
        cdef Py_ssize_t n
        cdef Template template
        self._find_places(path, unsure, places)
        memset(values, 0xFF, sizeof(values))  # OUTSIDE
        for n in range(N_PLACES):
            if places[n] >= 0:
                own = values + n * N_TRAITS
                memcpy(own, traits_of(path, places[n]), TABLE_WIDTH * sizeof(uint32_t))
                own[TAG] = self.columns[path.tags[places[n]]]
        values[HERE + SPACING] = spacing_of(path, unsure)
        values[HERE + FIRST] = unsure.word == unsure.first
        values[HERE + CAPITALS] = capitals_around(path, unsure)
        for n in range(<Py_ssize_t>self.templates.size()):
            template = self.templates[n]
            features[n] = mix(
                mix(<uint64_t>values[template.first] << 32 | values[template.second], 0),
                template.seed,
            ) >> 32
            if template.second == HERE + SPACING and not unsure.is_spaced:
                features[n] = 0

    cdef inline void _find_places(self, const Path* path, Unsure unsure,
                                  int64_t* places) noexcept nogil:
        cdef Py_ssize_t at, word = unsure.word
        cdef Py_ssize_t first = max(unsure.first, word - FARTHEST)
        cdef Py_ssize_t end = min(unsure.end, word + FARTHEST + 1)
        for at in range(word - REACH, word + REACH + 1):
            places[at - word + REACH] = at if first <= at < end else -1
        at = word - 1
        while at >= first and not self.is_landmark[path.tags[at]]:
            at -= 1
        places[LANDMARK] = at if at >= first else -1
        at = word + 1
        while at < end and not self.is_landmark[path.tags[at]]:
            at += 1
        places[NEXT_LANDMARK] = at if at < end else -1
        at = word - 1
        while at >= first and kind_of(path, at) & COMMON:
            at -= 1
        places[UNCOMMON] = at if at >= first else -1
        first, end = capitalised_run(path, unsure)
        places[LAST_CAPITAL] = end - 1 if end - first > 1 else -1


cdef Path path_of(traits, best_path, spaces) except *:
    """The caller keeps the arrays alive."""
    cdef Path path
    words, tags, starts, _, (offsets, options, shares) = best_path
    path.size = len(words)
    path.words = <int32_t*>data_of(words, 4 * path.size)
    path.tags = <int32_t*>data_of(tags, 4 * path.size)
    path.starts = <uint8_t*>data_of(starts, path.size)
    path.spaces = NULL
    if spaces is not None:
        path.spaces = <uint8_t*>data_of(spaces, path.size)
    path.offsets = <int64_t*>data_of(offsets, 8 * path.size + 8)
    path.options = <int64_t*>data_of(options, 8 * path.offsets[path.size])
    path.shares = <double*>data_of(shares, 8 * path.offsets[path.size])
    path.traits = <uint32_t*>data_of(traits, 4 * TABLE_WIDTH * len(traits))
    return path


cdef inline const uint32_t* traits_of(const Path* path, Py_ssize_t word) noexcept nogil:
    return path.traits + <int64_t>path.words[word] * TABLE_WIDTH


cdef inline void expect_traits(const Path* path, Unsure unsure) noexcept nogil:
    cdef Py_ssize_t offset
    cdef const uint32_t* traits
    for offset in range(-REACH, REACH + 1):
        traits = traits_of(path, min(max(unsure.word + offset, 0), path.size - 1))
        prefetch(traits)
        prefetch(traits + KIND)


cdef inline uint32_t kind_of(const Path* path, Py_ssize_t word) noexcept nogil:
    return traits_of(path, word)[KIND]


cdef inline (Py_ssize_t, Py_ssize_t) capitalised_run(const Path* path,
                                                     Unsure unsure) noexcept nogil:
    """The capitalised words around a capitalised one, which tend to be all names or none."""
    cdef Py_ssize_t first = unsure.word, end = unsure.word
    cdef Py_ssize_t earliest = max(unsure.first, unsure.word - FARTHEST)
    while end < min(unsure.end, unsure.word + FARTHEST) and kind_of(path, end) & CAPITALISED:
        end += 1
    if end > first:
        while first > earliest and kind_of(path, first - 1) & CAPITALISED:
            first -= 1
    return first, end


cdef inline uint32_t capitals_around(const Path* path, Unsure unsure) noexcept nogil:
    """Whether the word is in a run of capitals, whether it is a name, and how many others are."""
    cdef Py_ssize_t at, first, end
    cdef uint32_t names = 0, is_name = kind_of(path, unsure.word) & NAME != 0
    first, end = capitalised_run(path, unsure)
    for at in range(first, end):
        names += kind_of(path, at) & NAME != 0
    return 8 * min(end - first, 2) + 2 * min(names - is_name, 2u) + is_name


cdef inline uint32_t spacing_of(const Path* path, Unsure unsure) noexcept nogil:
    """A sentence's ends count as spaces."""
    if not unsure.is_spaced:
        return OUTSIDE
    cdef bint before = unsure.word == unsure.first or path.spaces[unsure.word - 1]
    return 2 * before + (unsure.word == unsure.end - 1 or path.spaces[unsure.word] != 0)
