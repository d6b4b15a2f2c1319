# Finds the stretches of a text in which case says nothing: capitals, lower case and headlines.

from libc.stdint cimport int8_t, uint8_t

cdef extern from "Python.h" nogil:
    bint Py_UNICODE_ISUPPER(Py_UCS4)
    bint Py_UNICODE_ISLOWER(Py_UCS4)

cdef enum:  # how a word is written, as bits, so that a sentence's kinds add up
    NO_LETTERS = 0
    SHORT_LOWER = 1  # stays so in a headline
    LONG_LOWER = 2
    CAPITALISED = 4
    ONE_CAPITAL = 8
    ALL_CAPITALS = 16

cdef struct Casing:
    uint8_t kind
    uint8_t is_stop
    uint8_t surprise  # at its capital inside a sentence, in tenths of -log P
    uint8_t is_void  # the answer: whether this occurrence's case is no evidence


cdef inline int kind_of(str word) noexcept:
    cdef Py_UCS4 letter
    cdef Py_ssize_t upper = 0, lower = 0
    for letter in word:
        upper += Py_UNICODE_ISUPPER(letter)
        lower += Py_UNICODE_ISLOWER(letter) and letter != u"\xdf"  # ß stays among capitals
    if upper:
        return CAPITALISED if lower else ALL_CAPITALS if upper > 1 else ONE_CAPITAL
    return LONG_LOWER if lower > 4 else SHORT_LOWER if lower else NO_LETTERS


cdef inline void mark_void_case(Casing* words, const int8_t* starts, Py_ssize_t size, const int* T) noexcept nogil:
    """Sentence by sentence, so that the answer does not depend on the rest of the batch."""
    cdef Py_ssize_t first = 0, word
    cdef int kinds = 0
    for word in range(1, size + 1):
        kinds |= words[word - 1].kind
        if word == size or starts[word] == 1 or (starts[word] == 0 and words[word - 1].is_stop):
            mark_sentence(words + first, word - first, kinds, T)
            first, kinds = word, 0


cdef inline void mark_sentence(Casing* words, Py_ssize_t size, int kinds, const int* T) noexcept nogil:
    if kinds < CAPITALISED:
        if T[0]:
            mark(words, 0, size, SHORT_LOWER | LONG_LOWER)
        return
    if kinds & ALL_CAPITALS:
        mark_capitals(words, size, T)
    if kinds & CAPITALISED:
        mark_headlines(words, size, T)


cdef inline void mark_capitals(Casing* words, Py_ssize_t size, const int* T) noexcept nogil:
    cdef Py_ssize_t first = 0, word, count = 0
    for word in range(size + 1):
        if word < size and not words[word].kind & (SHORT_LOWER | LONG_LOWER | CAPITALISED):
            count += words[word].kind == ALL_CAPITALS
            continue
        if count >= (T[1] if word - first == size else T[2]):
            mark(words, first, word, ONE_CAPITAL | ALL_CAPITALS)
        first, count = word + 1, 0


cdef inline void mark_headlines(Casing* words, Py_ssize_t size, const int* T) noexcept nogil:
    cdef Py_ssize_t first = 0, word, surprise = 0
    for word in range(size + 1):
        if word < size and words[word].kind != LONG_LOWER:
            if word:
                surprise += words[word].surprise - T[5] * (words[word].kind == SHORT_LOWER)
            continue
        if surprise >= (T[3] if word - first == size else T[4]):
            mark(words, first, word, CAPITALISED | ONE_CAPITAL)
        first, surprise = word + 1, 0


cdef inline void mark(Casing* words, Py_ssize_t first, Py_ssize_t last, int kinds) noexcept nogil:
    cdef Py_ssize_t word
    for word in range(first, last):
        words[word].is_void |= words[word].kind & kinds != 0
