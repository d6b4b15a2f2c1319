# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""From UTF-8 to word numbers. A chunk, which is what stands between spaces, is split only once."""

import array

import numpy as np

cimport cython
from cpython cimport array
from libc.stdint cimport int32_t, uint8_t, uint64_t

from .._hash_index cimport HashIndex, expect, home, look_up, prefetch, text_key

cdef enum:
    LEFT, RIGHT, COUNT, WORDS  # a chunk's record. Each word is 2 * its number + 1 if a space follows

cdef enum:
    ORDINARY, SPACE, PERHAPS_SPACE

cdef enum:
    AHEAD = 8  # chunks
    STRETCH = 1024  # chunks that are found before any is looked up
    LONGEST_PLAIN = 64  # bytes

cdef struct Chunk:
    uint64_t key
    int32_t start, end
    int32_t breaks  # line breaks before it

cdef uint64_t FNV_BASIS = 0xCBF29CE484222325ULL, FNV_PRIME = 0x100000001B3ULL


cdef inline int wide_space(const uint8_t* at) noexcept:
    """The length of the space beyond ASCII that stands here, or 0."""
    if at[0] == 0xC2:
        return 2 if at[1] == 0x85 or at[1] == 0xA0 else 0
    cdef Py_UCS4 character = (at[0] & 0x0F) << 12 | (at[1] & 0x3F) << 6 | at[2] & 0x3F
    return 3 if character.isspace() else 0


cdef inline bint is_plain(const uint8_t* text, Py_ssize_t size) noexcept:
    cdef Py_ssize_t at
    for at in range(size):
        if not 32 < text[at] < 127:
            return False
    return size <= LONGEST_PLAIN


@cython.final
cdef class Scanner:
    cdef object split, split_plain
    cdef uint8_t[256] kinds
    cdef HashIndex chunks, links, numbers
    cdef array.array records
    cdef readonly list words
    cdef readonly Py_ssize_t nbytes

    def __init__(self, split, links, bint at_any_space, split_plain=None):
        self.split, self.split_plain = split, split_plain or split
        for code in range(128):
            is_space = chr(code).isspace() if at_any_space else chr(code) in " \t\n"
            self.kinds[code] = SPACE if is_space else ORDINARY
        if at_any_space:
            for code in (0xC2, 0xE1, 0xE2, 0xE3):
                self.kinds[code] = PERHAPS_SPACE
        self.links = HashIndex()
        for right, left in links:
            self.links.insert(right << 32 | left)
        self.chunks = HashIndex()
        self.records = array.array("i")
        self.numbers, self.words = HashIndex(), []

    cdef int32_t number(self, str word) except -1:
        cdef int32_t number = self.numbers.insert(text_key(word))
        if number == len(self.words):
            self.words.append(word)
            self.nbytes += 110 + 2 * len(word)
        return number

    def number_words(self, list words):
        result = np.empty(len(words), dtype=np.int32)
        cdef int32_t[::1] numbers = result
        cdef Py_ssize_t place
        for place in range(len(words)):
            numbers[place] = self.number(words[place])
        return result

    cdef const int* record(self, const uint8_t* text, Py_ssize_t size, uint64_t key) except NULL:
        """Valid until the next call. Like spaCy, it knows a string by a 64-bit hash."""
        cdef int32_t place = look_up(self.chunks, key)
        if place < 0:
            place = len(self.records)
            self.add((<const char*>text)[:size].decode("utf-8"), is_plain(text, size))
            self.chunks.put(key, place)
        return self.records.data.as_ints + place

    cdef add(self, str chunk, bint is_plain):
        cdef list tokens
        cdef int left, right, count = 0
        cdef Py_ssize_t place = len(self.records)
        tokens, left, right = (self.split_plain if is_plain else self.split)(chunk)
        array.resize_smart(self.records, place + WORDS + len(tokens))
        cdef int* record = self.records.data.as_ints + place
        for token in tokens:
            if token != " ":
                record[WORDS + count] = 2 * self.number(token)
                count += 1
            elif count:
                record[WORDS + count - 1] |= 1
        if count:
            record[WORDS + count - 1] |= 1
        record[LEFT], record[RIGHT], record[COUNT] = left, right, count
        self.nbytes += 64 + 4 * len(tokens)

    cdef Py_ssize_t find_chunks(
        self, const uint8_t* text, Py_ssize_t at, Py_ssize_t size, Chunk* chunks
    ) noexcept:
        """The next stretch. Returns how many chunks it has."""
        cdef const uint8_t* kinds = self.kinds
        cdef Py_ssize_t start, count = 0
        cdef int breaks = 0, width
        cdef uint64_t key
        while at < size and count < STRETCH:
            if kinds[text[at]]:
                width = 1 if kinds[text[at]] == SPACE else wide_space(text + at)
                if width:
                    breaks += text[at] == 10
                    at += width
                    continue
            start, key = at, FNV_BASIS
            while at < size:
                if kinds[text[at]] and (kinds[text[at]] == SPACE or wide_space(text + at)):
                    break
                key = (key ^ text[at]) * FNV_PRIME
                at += 1
            chunks[count] = Chunk(key, start, at, breaks)
            count, breaks = count + 1, 0
        return count

    def scan(self, bytes data, int breaks_needed):
        cdef Py_ssize_t size = len(data)
        word_array, first_array = np.empty(size, dtype=np.int32), np.zeros(size, dtype=np.uint8)
        cdef int32_t[::1] words = word_array
        cdef uint8_t[::1] is_first = first_array
        cdef Chunk[STRETCH] chunks
        cdef const uint8_t* text = data
        cdef const int* record
        cdef Py_ssize_t n_chunks = 0, number = 0, count = 0
        # The chunks since the last place where no special case can span the space.
        cdef Py_ssize_t group_start = 0, group_end = 0, group_words = 0, group_size = 0
        cdef int breaks = breaks_needed, right = 0, left, i
        cdef Chunk chunk = Chunk(0, 0, 0, 0)
        while True:
            if number == n_chunks:
                number, n_chunks = 0, self.find_chunks(text, chunk.end, size, chunks)
                if not n_chunks:
                    break
            if number + 2 * AHEAD < n_chunks:
                self.fetch(chunks[number + AHEAD].key, chunks[number + 2 * AHEAD].key)
            chunk, number = chunks[number], number + 1
            breaks += chunk.breaks
            record = self.record(text + chunk.start, chunk.end - chunk.start, chunk.key)
            if not record[COUNT]:
                continue
            left = record[LEFT]
            if breaks < breaks_needed and right and left and self.are_linked(right, left):
                group_size += 1
            else:
                if group_size > 1:
                    count = self.copy_group(text, group_start, group_end, &words[0], group_words)
                    record = self.record(text + chunk.start, chunk.end - chunk.start, chunk.key)
                group_start, group_words, group_size = chunk.start, count, 1
                is_first[count] = breaks >= breaks_needed
                for i in range(record[COUNT]):
                    words[count + i] = record[WORDS + i]
                count += record[COUNT]
            group_end, right, breaks = chunk.end, record[RIGHT], 0
        if group_size > 1:
            count = self.copy_group(text, group_start, group_end, &words[0], group_words)
        word_array = word_array[:count]
        return word_array >> 1, (word_array & 1).astype(bool), first_array[:count].view(bool)

    cdef inline void fetch(self, uint64_t near, uint64_t far) noexcept:
        """Waiting for memory is most of a look-up, so ask for a slot early, then for its record."""
        cdef HashIndex index = self.chunks
        expect(index, far)
        prefetch(self.records.data.as_ints + max(0, index.slots[home(index.mask, near)].number))

    cdef inline bint are_linked(self, uint64_t right, uint64_t left) noexcept:
        return look_up(self.links, right << 32 | left) >= 0

    cdef Py_ssize_t copy_group(
        self, const uint8_t* text, Py_ssize_t start, Py_ssize_t end, int32_t* words, Py_ssize_t count
    ) except -1:
        cdef uint64_t key = FNV_BASIS
        cdef Py_ssize_t i
        for i in range(start, end):
            key = (key ^ text[i]) * FNV_PRIME
        cdef const int* record = self.record(text + start, end - start, key)
        for i in range(record[COUNT]):
            words[count + i] = record[WORDS + i]
        return count + record[COUNT]
