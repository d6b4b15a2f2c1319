# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The guesser's features of a word, as 64-bit hashes.

Saved weights are keyed by these hashes: to change a feature is to change the saved format.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from spacy_hmm_tagger._hash_index cimport HashIndex, home, prefetch, probe

cdef extern from "Python.h" nogil:
    bint Py_UNICODE_ISUPPER(uint32_t)
    bint Py_UNICODE_ISLOWER(uint32_t)
    bint Py_UNICODE_ISALPHA(uint32_t)
    bint Py_UNICODE_ISDIGIT(uint32_t)
    uint32_t Py_UNICODE_TOLOWER(uint32_t)

cdef enum:
    LONGEST = 64  # of a longer word, the first HEAD letters and the rest from its end count
    HEAD = 20
    MOST_RELATIVES = 8
    MOST_FEATURES = 64

cdef enum:  # cases
    LOWER, TITLE, CAPITALS, NUMBER, SYMBOL

cdef enum:  # kinds of feature
    BIAS, SHAPE, LENGTH, CASE, SUFFIX, CASED_SUFFIX, PREFIX, DIGIT, HYPHEN, AFTER_HYPHEN,
    INFIX, CIRCUMFIX, TWIN_BEST, TWIN_TAG, TWIN_COUNT, NO_TWIN, CUT, ADDED, SWAPPED, RELATED,
    FINAL_PART, FIRST_PART

cdef uint64_t BASE = 0x100000001B3ULL
cdef uint64_t[LONGEST + 1] POWERS
POWERS[0] = 1
for _length in range(LONGEST):
    POWERS[_length + 1] = POWERS[_length] * BASE


cdef struct Word:
    int length
    int case
    uint32_t[LONGEST] letters
    uint32_t[LONGEST] lower
    uint64_t[LONGEST + 1] prefixes  # polynomial hashes in lower case, which give any part's
    uint64_t exact


cdef struct Relative:  # a known word, listed under one of its stems
    uint64_t ending
    uint32_t first_letter  # of the ending
    int32_t tag
    int32_t next


cdef struct Sink:
    uint64_t* hashes
    int size


cdef int read(str text, Word* word) except -1:
    cdef Py_ssize_t length = len(text)
    cdef int i, n = min(length, <Py_ssize_t>LONGEST)
    cdef uint32_t letter
    cdef bint has_lower = False
    word.length, word.exact, word.prefixes[0] = n, 0, 0
    for i in range(n):
        letter = <Py_UCS4>text[i if i < HEAD else length - n + i]
        word.letters[i], word.lower[i] = letter, Py_UNICODE_TOLOWER(letter)
        word.exact = word.exact * BASE + letter + 1
        word.prefixes[i + 1] = word.prefixes[i] * BASE + word.lower[i] + 1
        has_lower = has_lower or Py_UNICODE_ISLOWER(letter)
    letter = word.letters[0] if n else 0
    if Py_UNICODE_ISUPPER(letter):
        word.case = CAPITALS if n > 1 and not has_lower else TITLE
    elif Py_UNICODE_ISALPHA(letter):
        word.case = LOWER
    else:
        word.case = NUMBER if Py_UNICODE_ISDIGIT(letter) else SYMBOL
    return 0


cdef inline uint64_t part(const Word* word, int start, int end) noexcept nogil:
    return word.prefixes[end] - word.prefixes[start] * POWERS[end - start]


cdef inline uint64_t mix(uint64_t state, uint64_t value) noexcept nogil:
    state = (state ^ value) * <uint64_t>0xBF58476D1CE4E5B9ULL
    return state ^ (state >> 29)


cdef inline void emit(Sink* sink, int kind, uint64_t a, uint64_t b, uint64_t c) noexcept nogil:
    if sink.size < MOST_FEATURES:
        sink.hashes[sink.size] = mix(mix(mix(mix(1, kind + 2), a), b), c)
        sink.size += 1


cdef inline int32_t look_up(HashIndex index, uint64_t key) noexcept:
    return probe(index.slots, index.mask, key).number


cdef inline void expect(HashIndex index, uint64_t key) noexcept:
    prefetch(index.slots + home(index.mask, key))


cdef void spelling_features(const Word* word, bint initial, int cased, Sink* sink) noexcept:
    cdef int i, n = word.length, runs = 0
    cdef uint32_t letter, kind, previous = 0
    cdef uint64_t shape = 0
    cdef bint has_digit = False, has_ge = False, has_zu = False
    for i in range(n):
        letter = word.letters[i]
        if Py_UNICODE_ISALPHA(letter):
            kind = c"X" if letter != word.lower[i] else c"x"
        elif Py_UNICODE_ISDIGIT(letter):
            kind, has_digit = c"d", True
        else:
            kind = letter
        if kind != previous and runs < 6:
            shape, previous, runs = shape * BASE + kind, kind, runs + 1
        if 0 < i < n - 4:  # German participles and infinitives: abgeholt, abzuholen
            has_ge = has_ge or (letter == c"g" and word.lower[i + 1] == c"e")
            has_zu = has_zu or (letter == c"z" and word.lower[i + 1] == c"u")
    emit(sink, BIAS, 0, 0, 0)
    emit(sink, SHAPE, shape, 0, 0)
    emit(sink, LENGTH, min(n, 12), cased > 0, 0)
    emit(sink, CASE, word.case, initial, 0)
    for i in range(1, min(n, 6) + 1):
        emit(sink, SUFFIX, part(word, n - i, n), 0, 0)
        if i <= 4:
            emit(sink, CASED_SUFFIX, part(word, n - i, n), cased, 0)
    for i in range(1, min(n - 1, 4) + 1):
        emit(sink, PREFIX, word.prefixes[i], 0, 0)
    if has_digit:
        emit(sink, DIGIT, 0, 0, 0)
    if n > 3:
        emit(sink, CIRCUMFIX, word.prefixes[2], part(word, n - 2, n), cased > 0)
    if has_ge or has_zu:
        emit(sink, INFIX, has_ge + 2 * has_zu, part(word, n - 2, n), cased > 0)


cdef class Features:
    cdef HashIndex forms, folded, stems
    cdef const int64_t[::1] offsets, tags
    cdef const double[::1] counts
    cdef int32_t[::1] word_of_form, best_tag, first_twin, next_twin, first_relative
    cdef Relative[::1] relatives
    cdef double[::1] twin_counts
    cdef int32_t[::1] twin_tags

    def __init__(self, list words, tag_counts, int n_labels):
        cdef Word word
        cdef Py_ssize_t n = len(words)
        cdef int32_t number, group
        self.offsets, self.tags, self.counts = tag_counts
        self.forms, self.folded, self.stems = HashIndex(n), HashIndex(n), HashIndex(2 * n)
        self.word_of_form = np.empty(n, dtype=np.int32)
        self.best_tag = np.full(n, -1, dtype=np.int32)
        self.first_twin = np.full(n, -1, dtype=np.int32)
        self.next_twin = np.empty(n, dtype=np.int32)
        self.first_relative = np.full(3 * n, -1, dtype=np.int32)
        self.relatives = np.empty(3 * n, dtype=np.dtype("u8,u4,i4,i4", align=True))
        self.twin_counts = np.zeros(n_labels)
        self.twin_tags = np.empty(n_labels, dtype=np.int32)
        for number in range(n):
            read(words[number], &word)
            self.word_of_form[self.forms.insert(word.exact)] = number
            group = self.folded.insert(word.prefixes[word.length])
            self.next_twin[number], self.first_twin[group] = self.first_twin[group], number
        for number in range(n):
            read(words[number], &word)
            group = look_up(self.folded, word.prefixes[word.length])
            if self.best_tag[group] < 0:
                self.best_tag[group] = self._twin_features(group, -1, 0, NULL)
                self._list_under_stems(&word, number, self.best_tag[group])

    cdef int _list_under_stems(self, const Word* word, int32_t number, int32_t tag) except -1:
        cdef int cut, length
        cdef int32_t stem, entry
        for cut in range(1, min(word.length - 3, 3) + 1):
            length, entry = word.length - cut, 3 * number + cut - 1
            if not Py_UNICODE_ISALPHA(word.lower[length]):
                break
            stem = self.stems.insert(word.prefixes[length])
            self.relatives[entry] = Relative(
                part(word, length, word.length), word.lower[length], tag, self.first_relative[stem]
            )
            self.first_relative[stem] = entry
        return 0

    cdef inline int32_t _tag_of(self, const Word* word, int start, int end) noexcept:
        """The commonest tag of this part of the word, in any case, or -1."""
        cdef int32_t group = look_up(self.folded, part(word, start, end))
        return self.best_tag[group] if group >= 0 else -1

    cdef int32_t _twin_features(self, int32_t group, int32_t own, int case, Sink* sink) noexcept:
        """The tags of the same word in another case. Returns their commonest, or -1."""
        cdef int32_t twin = self.first_twin[group] if group >= 0 else -1
        cdef int32_t tag, best = -1, n_tags = 0
        cdef int64_t item
        cdef double total = 0
        while twin >= 0:
            if twin != own:
                for item in range(self.offsets[twin], self.offsets[twin + 1]):
                    tag = self.tags[item]
                    if self.twin_counts[tag] == 0:
                        self.twin_tags[n_tags] = tag
                        n_tags += 1
                    self.twin_counts[tag] += self.counts[item]
                    total += self.counts[item]
                    if best < 0 or self.twin_counts[tag] > self.twin_counts[best]:
                        best = tag
            twin = self.next_twin[twin]
        for item in range(n_tags):
            tag = self.twin_tags[item]
            if sink != NULL and item < MOST_RELATIVES:
                emit(sink, TWIN_TAG, tag, 4 * self.twin_counts[tag] > total, 0)
            self.twin_counts[tag] = 0
        if sink != NULL and best >= 0:
            emit(sink, TWIN_BEST, best, case, 0)
            emit(sink, TWIN_COUNT, (total >= 4) + (total >= 16) + (total >= 64), case, 0)
        elif sink != NULL:
            emit(sink, NO_TWIN, case, 0, 0)
        return best

    cdef void _ending_features(self, const Word* word, bint capital, Sink* sink) noexcept:
        """The tags of the known words that result from cutting, adding or swapping an ending."""
        cdef int cut, found, n = word.length
        cdef int32_t tag, stem, entry
        cdef uint64_t swapped = 0
        for cut in range(1, min(n - 3, 4) + 1):
            tag = self._tag_of(word, 0, n - cut)
            if tag >= 0:
                emit(sink, CUT, part(word, n - cut, n), tag, capital)
        for cut in range(max(min(n - 4, 3), 0) + 1):
            stem = look_up(self.stems, word.prefixes[n - cut])
            entry, found = self.first_relative[stem] if stem >= 0 else -1, 0
            while entry >= 0 and found < MOST_RELATIVES:
                tag, found = self.relatives[entry].tag, found + 1
                if cut == 0:
                    emit(sink, ADDED, self.relatives[entry].ending, tag, capital)
                elif self.relatives[entry].first_letter != word.lower[n - cut]:
                    if not swapped >> (tag % 64) & 1:
                        emit(sink, SWAPPED, part(word, n - cut, n), tag, capital)
                    swapped |= (<uint64_t>1) << (tag % 64)
                entry = self.relatives[entry].next
            if swapped:
                break

    cdef void _compound_features(self, const Word* word, int cased, Sink* sink) noexcept:
        cdef int i, n = word.length
        cdef int32_t tag
        for i in range(n - 2, 0, -1):
            if word.letters[i] == c"-":
                tag = self._tag_of(word, i + 1, n)
                emit(sink, HYPHEN, cased, 0, 0)
                emit(sink, AFTER_HYPHEN, tag, word.letters[i + 1] != word.lower[i + 1], 0)
                break
        for i in range(2, n - 3):
            tag = self._tag_of(word, i, n)
            if tag >= 0:
                emit(sink, FINAL_PART, tag, cased > 0, 0)
                break
        for i in range(n - 4, 3, -1):
            tag = self._tag_of(word, 0, i)
            if tag >= 0:
                emit(sink, FIRST_PART, tag, cased > 0, 0)
                break

    def of(self, list words, const unsigned char[:] initial):
        if initial.shape[0] != len(words):
            raise ValueError("one flag is needed for each word")
        offsets = np.zeros(len(words) + 1, dtype=np.int64)
        hashes = np.empty(len(words) * MOST_FEATURES + 1, dtype=np.uint64)
        cdef int64_t[::1] ends = offsets
        cdef uint64_t[::1] out = hashes
        cdef Word word
        cdef Sink sink
        cdef Py_ssize_t i
        cdef int cased, before, cut
        cdef int32_t form, twin_tag
        for i in range(len(words)):
            read(words[i], &word)
            expect(self.forms, word.exact)
            for cut in range(word.length - 2):  # these arrive while the spelling is read
                expect(self.folded, part(&word, cut, word.length))
                expect(self.folded, word.prefixes[word.length - cut])
                if cut <= 3:
                    expect(self.stems, word.prefixes[word.length - cut])
            sink = Sink(&out[ends[i]], 0)
            # A capital says less at the start of a sentence.
            cased = 1 + initial[i] if word.case == TITLE or word.case == CAPITALS else 0
            spelling_features(&word, initial[i], cased, &sink)
            self._compound_features(&word, cased, &sink)
            form = look_up(self.forms, word.exact)
            twin_tag = self._twin_features(
                look_up(self.folded, word.prefixes[word.length]),
                self.word_of_form[form] if form >= 0 else -1,
                3 * word.case + cased,
                &sink,
            )
            before = sink.size
            self._ending_features(&word, cased > 0, &sink)
            emit(&sink, RELATED, sink.size > before, twin_tag >= 0, cased)
            ends[i + 1] = ends[i] + sink.size
        return offsets, hashes[: ends[len(words)]]
