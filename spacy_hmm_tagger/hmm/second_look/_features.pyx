# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Finds the unsure words of a tagged text, the features of each, and the tag that these favour."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from spacy_hmm_tagger._arrays cimport INT64, data_of, first_byte, new_array
from spacy_hmm_tagger._hash_index cimport prefetch
from spacy_hmm_tagger.hmm.second_look._traits cimport (
    ALPHABETIC, AMBIGUOUS_MARK, CAPITALISED, CAPITALS, COMMON, FIRST, KIND, NAME, SPACING, STYLE,
    TABLE_WIDTH, TAG
)
from spacy_hmm_tagger.hmm.second_look._weights cimport UNITS, Weights, row_of

cdef enum:  # the places that a feature can read, in the order of `templates.PLACES`
    BEFORE = 3  # words
    AFTER = 2
    LANDMARK = BEFORE + 1 + AFTER
    NEXT_LANDMARK, UNCOMMON, LAST_CAPITAL, START, N_PLACES

cdef enum:
    N_TRAITS = STYLE + 1
    HERE = BEFORE * N_TRAITS  # where the word's own values begin
    FARTHEST = 40  # words, for the places that are searched for
    AT_ONCE = 3  # tags that one pass over the weights scores. Few words have more in the beam.

cdef uint32_t OUTSIDE = 0xFFFFFFFFu
cdef uint64_t SCATTER = 0xBF58476D1CE4E5B9ULL  # only the upper bits of its multiples are random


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
    uint32_t style


cdef struct Choice:  # what an unsure word is scored by
    uint32_t* rows  # of the weights, one for each template
    int64_t* items  # those of its posteriors that are scored
    Py_ssize_t size


cdef struct Template:
    uint32_t seed, first, first_mask, second, second_mask


@cython.final
cdef class Features:
    cdef vector[Template] templates
    cdef vector[int32_t] columns
    cdef vector[uint8_t] is_landmark
    cdef double sure

    def __init__(self, templates, columns, is_landmark, double sure):
        for row in templates.tolist():
            self.templates.push_back(Template(row[0], row[1], row[2], row[3], row[4]))
        self.columns, self.is_landmark, self.sure = columns.tolist(), is_landmark.tolist(), sure

    def unsure(self, traits, best_path, spaces):
        cdef Path path = path_of(traits, best_path, spaces)
        cdef vector[Unsure] unsure
        self._find_unsure(&path, unsure)
        result = new_array(unsure.size(), INT64)
        cdef int64_t* words = <int64_t*>first_byte(result)
        cdef size_t n
        for n in range(unsure.size()):
            words[n] = unsure[n].word
        return result

    def of(self, traits, best_path, spaces, const int64_t[::1] words):
        cdef Path path = path_of(traits, best_path, spaces)
        cdef Unsure unsure = Unsure(0, 0, 0, False, 0)
        cdef Py_ssize_t n, size = words.shape[0], n_templates = self.templates.size()
        result = np.empty((size, N_PLACES), np.int32), np.empty((size, n_templates), np.uint32)
        cdef int32_t* places = <int32_t*>first_byte(result[0])
        cdef uint32_t* features = <uint32_t*>first_byte(result[1])
        for n in range(size):
            if not unsure.first <= words[n] < path.size:
                raise IndexError("a word out of order, or outside the text")
            while unsure.end <= words[n]:
                unsure = sentence_from(&path, unsure.end)
            unsure.word, unsure.style = words[n], unsure.style or style_of(&path, unsure)
            self._extract(&path, unsure, places + n * N_PLACES, features + n * n_templates)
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
        cdef vector[int64_t] items = vector[int64_t](2 * self.columns.size())
        cdef Choice current = Choice(features.data(), items.data(), 0)
        cdef Choice coming = Choice(current.rows + n_templates, &items[items.size() // 2], 0)
        cdef const int8_t* slots = &weights.slots[0]
        cdef int32_t[N_PLACES] places
        cdef int shift = weights.shift
        with nogil:
            for n in range(size + 1):
                if n < size:
                    words[n] = unsure[n].word
                    expect_traits(&path, unsure[min(n + 2, size - 1)])
                    self._extract(&path, unsure[n], places, coming.rows)
                    for template in range(n_templates):
                        coming.rows[template] = row_of(coming.rows[template], shift)
                    coming.size = find_contenders(&path, words[n], coming.items)
                if n > 0:
                    tags[n - 1] = self._score(
                        &path, current, coming if n < size else current, slots, trust, floor
                    )
                current, coming = coming, current
            for n in range(size):  # only now, since the features read the HMM's tags
                path.tags[words[n]] = tags[n]
        return result

    cdef inline int32_t _score(self, const Path* path, Choice word, Choice coming,
                               const int8_t* slots, double trust, double floor) noexcept nogil:
        """Puts the scores in place of the posteriors, and returns the best tag.

        Meanwhile the weights for the coming word are on their way from memory.
        """
        cdef const int8_t* low = slots + self.columns[path.options[coming.items[0]]]
        cdef const int8_t* high = slots + self.columns[path.options[coming.items[coming.size - 1]]]
        cdef const int8_t* columns[AT_ONCE]
        cdef int[AT_ONCE] totals
        cdef Py_ssize_t first = 0, n, item, template, best = word.items[0]
        while first < word.size:
            for n in range(AT_ONCE):
                item = word.items[min(first + n, word.size - 1)]
                columns[n], totals[n] = slots + self.columns[path.options[item]], 0
            for template in range(<Py_ssize_t>self.templates.size()):
                prefetch(low + coming.rows[template])
                prefetch(high + coming.rows[template])
                for n in range(AT_ONCE):
                    totals[n] += columns[n][word.rows[template]]
            for n in range(min(<Py_ssize_t>AT_ONCE, word.size - first)):
                item = word.items[first + n]
                path.shares[item] = trust * log(path.shares[item] + floor)
                path.shares[item] += <double>totals[n] / UNITS
                best = item if path.shares[item] > path.shares[best] else best
            first += AT_ONCE
        return path.options[best]

    cdef int _find_unsure(self, const Path* path, vector[Unsure]& found) except -1:
        cdef Unsure unsure = Unsure(0, 0, 0, False, 0)
        cdef Py_ssize_t word, item
        for word in range(path.size):
            if word == unsure.end:
                unsure = sentence_from(path, word)
            item = path.offsets[word]
            if path.offsets[word + 1] <= item + 1:
                continue
            while path.options[item] != path.tags[word]:
                item += 1
            # The HMM cannot see the spacing, so it is often sure of a quotation mark in vain.
            if path.shares[item] < self.sure or (
                kind_of(path, word) & AMBIGUOUS_MARK and unsure.is_spaced
            ):
                unsure.word, unsure.style = word, unsure.style or style_of(path, unsure)
                found.push_back(unsure)
        return 0

    cdef void _extract(self, const Path* path, Unsure unsure, int32_t* places,
                       uint32_t* features) noexcept nogil:
        cdef uint32_t[N_PLACES * N_TRAITS] values
        cdef uint32_t* own
        cdef Py_ssize_t n
        cdef Template template
        cdef uint64_t both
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
        values[HERE + STYLE] = unsure.style
        for n in range(<Py_ssize_t>self.templates.size()):
            template = self.templates[n]
            both = <uint64_t>(values[template.first] & template.first_mask) << 32
            both |= values[template.second] & template.second_mask
            features[n] = (both * SCATTER >> 32) + template.seed
            if template.second == HERE + SPACING and not unsure.is_spaced:
                features[n] = 0

    cdef inline void _find_places(self, const Path* path, Unsure unsure,
                                  int32_t* places) noexcept nogil:
        cdef Py_ssize_t at, word = unsure.word
        cdef Py_ssize_t first = max(unsure.first, word - FARTHEST)
        cdef Py_ssize_t end = min(unsure.end, word + FARTHEST + 1)
        for at in range(word - BEFORE, word + AFTER + 1):
            places[at - word + BEFORE] = at if first <= at < end else -1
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
        places[START] = unsure.first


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


cdef inline Py_ssize_t find_contenders(const Path* path, Py_ssize_t word,
                                       int64_t* items) noexcept nogil:
    """Rules out the tags outside the beam, whence few come back, unless the word is a mark."""
    cdef Py_ssize_t item, size = 0
    cdef bint is_kept, is_mark = kind_of(path, word) & AMBIGUOUS_MARK
    for item in range(path.offsets[word], path.offsets[word + 1]):
        is_kept = is_mark | (path.shares[item] != 0)
        path.shares[item] = path.shares[item] if is_kept else -INFINITY
        items[size] = item
        size += is_kept
    return size


cdef inline Unsure sentence_from(const Path* path, Py_ssize_t first) noexcept nogil:
    cdef Unsure unsure = Unsure(first, first, first + 1, False, 0)
    while unsure.end < path.size and not path.starts[unsure.end]:
        unsure.is_spaced |= path.spaces != NULL and not path.spaces[unsure.end - 1]
        unsure.end += 1
    return unsure


cdef inline const uint32_t* traits_of(const Path* path, Py_ssize_t word) noexcept nogil:
    return path.traits + <int64_t>path.words[word] * TABLE_WIDTH


cdef inline void expect_traits(const Path* path, Unsure unsure) noexcept nogil:
    cdef Py_ssize_t offset
    cdef const uint32_t* traits
    for offset in range(-BEFORE, AFTER + 1):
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


cdef inline uint32_t style_of(const Path* path, Unsure unsure) noexcept nogil:
    """Whether the sentence starts with a capital, how many others it has, and how long it is."""
    cdef uint32_t kind = kind_of(path, unsure.first), opens = kind & CAPITALISED != 0
    cdef Py_ssize_t at, capitals = 0, words = kind & ALPHABETIC != 0
    for at in range(unsure.first + 1, unsure.end):
        kind = kind_of(path, at)
        words += kind & ALPHABETIC != 0
        capitals += kind & CAPITALISED != 0
    cdef uint32_t grade = 0
    if capitals:
        grade = 1 + (4 * capitals >= words - 1) + (2 * capitals >= words - 1)
        grade += 5 * capitals >= 4 * (words - 1)
    return 8 * grade + 4 * opens + 1 + (words >= 3) + (words >= 7)


cdef inline uint32_t spacing_of(const Path* path, Unsure unsure) noexcept nogil:
    """A sentence's ends count as spaces."""
    if not unsure.is_spaced:
        return OUTSIDE
    cdef bint before = unsure.word == unsure.first or path.spaces[unsure.word - 1]
    return 2 * before + (unsure.word == unsure.end - 1 or path.spaces[unsure.word] != 0)
