# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The guesser's features of a word, as 64-bit hashes.

Saved weights are keyed by these hashes: to change a feature is to change the saved format.
"""

import numpy as np

from spacy_hmm_tagger._hash_index cimport expect, look_up
from spacy_hmm_tagger.hmm.unknown._classes cimport Classes
from spacy_hmm_tagger.hmm.unknown._letters cimport (
    BASE, CAPITALS, ROOM, TITLE, Py_UNICODE_ISALPHA, Py_UNICODE_ISDIGIT, mix, read
)

cdef enum:
    MOST_RELATIVES = 8
    SPELLING_FEATURES = 64  # at most; the rest of the room is for the classes

cdef enum:  # kinds of feature
    BIAS, SHAPE, LENGTH, CASE, SUFFIX, CASED_SUFFIX, PREFIX, DIGIT, HYPHEN, AFTER_HYPHEN,
    INFIX, CIRCUMFIX, TWIN_BEST, TWIN_TAG, TWIN_COUNT, NO_TWIN, CUT, ADDED, SWAPPED, RELATED,
    FINAL_PART, FIRST_PART, CLASS, BRANCH, OTHER_CLASS, LISTED, CLASS_SUFFIX, LISTED_ENDINGS,
    PARTS, LEMMA_OF

cdef uint64_t[ROOM + 1] POWERS
POWERS[0] = 1
for _length in range(ROOM):
    POWERS[_length + 1] = POWERS[_length] * BASE


cdef inline uint64_t part(const Letters* word, int start, int end) noexcept nogil:
    return word.prefixes[end] - word.prefixes[start] * POWERS[end - start]


cdef inline void emit(Sink* sink, int kind, uint64_t a, uint64_t b, uint64_t c) noexcept nogil:
    if sink.size < sink.room:
        sink.hashes[sink.size] = mix(mix(mix(mix(1, kind + 2), a), b), c)
        sink.size += 1


cdef void spelling_features(const Letters* word, bint initial, int cased, Sink* sink) noexcept:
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
    def __init__(self, list words, tag_counts, int n_labels, ClassTable classes, bint extended):
        cdef Letters word
        cdef Py_ssize_t n = len(words)
        cdef int32_t number, group
        self.offsets, self.tags, self.counts = tag_counts
        self.classes, self.extended = classes, extended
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
            read(words[number], &word, extended)
            self.word_of_form[self.forms.insert(word.exact)] = number
            group = self.folded.insert(word.prefixes[word.length])
            self.next_twin[number], self.first_twin[group] = self.first_twin[group], number
        for number in range(n):
            read(words[number], &word, extended)
            group = look_up(self.folded, word.prefixes[word.length])
            if self.best_tag[group] < 0:
                self.best_tag[group] = self._twin_features(group, -1, 0, NULL)
                self._list_under_stems(&word, number, self.best_tag[group])

    cdef int _list_under_stems(self, const Letters* word, int32_t number, int32_t tag) except -1:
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

    cdef int32_t _tag_of(self, const Letters* word, int start, int end) noexcept:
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

    cdef void _ending_features(self, const Letters* word, bint capital, Sink* sink) noexcept:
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

    cdef void _compound_features(self, const Letters* word, int cased, Sink* sink) noexcept:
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

    cdef void _class_features(self, const Letters* word, int place, int cased, Sink* sink) noexcept:
        """The word's class at several depths, and those of its other spellings."""
        cdef Classes found = self.classes.find_letters(word)
        cdef int32_t main = found.own if found.own and place == INSIDE else found.commonest
        cdef int listed = (found.lower > 0) + 2 * (found.title > 0)
        cdef int depth, bit
        emit(sink, LISTED, listed, found.commonest_case + 4 * (found.commonest > 0), cased)
        emit(sink, LISTED_ENDINGS, self.classes.listed_endings(word), cased > 0, 0)
        if self.classes.parts_of_item.shape[0]:
            emit(sink, PARTS, found.parts, cased > 0, 0)
            for bit in range(4):
                emit(sink, LEMMA_OF, bit, found.parts >> bit & 1, 0)
        if not main:
            return
        emit(sink, CLASS, main, 0, 0)
        for depth in range(4, 11, 2):
            emit(sink, BRANCH, self.classes.branches[main] & ((1 << depth) - 1), depth, cased > 0)
        emit(sink, CLASS_SUFFIX, main, word.lower[word.length - 1], 0)
        if found.lower and found.lower != main:
            emit(sink, OTHER_CLASS, found.lower, 0, 0)
            emit(sink, OTHER_CLASS, self.classes.branches[found.lower] & 63, 0, 1)
        if found.title and found.title != main:
            emit(sink, OTHER_CLASS, found.title, 1, 0)
            emit(sink, OTHER_CLASS, self.classes.branches[found.title] & 63, 1, 1)

    cdef int extract(self, str text, int place, uint64_t* hashes) except -1:
        """Writes up to MOST_FEATURES hashes, and returns how many."""
        cdef Letters word
        cdef Sink sink = Sink(hashes, 0, SPELLING_FEATURES)
        cdef int cased, before, cut
        cdef int32_t form, twin_tag = -1
        read(text, &word, self.extended)
        expect(self.forms, word.exact)
        for cut in range(word.length - 2):  # these arrive while the spelling is read
            expect(self.folded, part(&word, cut, word.length))
            expect(self.folded, word.prefixes[word.length - cut])
            if cut <= 3:
                expect(self.stems, word.prefixes[word.length - cut])
        if self.classes is not None:
            self.classes.expect(&word)
        # A capital says less at the start of a sentence.
        cased = 1 + (place == INITIAL) if word.case == TITLE or word.case == CAPITALS else 0
        spelling_features(&word, place == INITIAL, cased, &sink)
        self._compound_features(&word, cased, &sink)
        if place != CASELESS:  # where the twins' counts are the word's own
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
        sink.room = MOST_FEATURES
        if self.classes is not None:
            if not self.extended:
                read(text, &word, True)
            self._class_features(&word, place, cased, &sink)
        return sink.size

    cdef int32_t first_twin_of(self, str text) except -2:
        """A known word that differs at most in case and umlauts, or -1. `next_twin` has more."""
        cdef Letters word
        read(text, &word, self.extended)
        cdef int32_t group = look_up(self.folded, word.prefixes[word.length])
        return self.first_twin[group] if group >= 0 else -1

    def of(self, list words, const unsigned char[:] places):
        if places.shape[0] != len(words):
            raise ValueError("one place is needed for each word")
        offsets = np.zeros(len(words) + 1, dtype=np.int64)
        hashes = np.empty(len(words) * MOST_FEATURES + 1, dtype=np.uint64)
        cdef int64_t[::1] ends = offsets
        cdef uint64_t[::1] out = hashes
        cdef Py_ssize_t i
        for i in range(len(words)):
            ends[i + 1] = ends[i] + self.extract(words[i], places[i], &out[ends[i]])
        return offsets, hashes[: ends[len(words)]]
