# Finds the stretches of a text in which case says nothing: lower case, capitals and headlines.

from libc.stdint cimport uint8_t

cdef extern from "Python.h" nogil:
    bint Py_UNICODE_ISUPPER(Py_UCS4)
    bint Py_UNICODE_ISLOWER(Py_UCS4)

cdef enum:  # how a word is written, as bits, so that those of a sentence add up
    NO_CASE = 0
    SMALL_WORD = 1  # short, so that it may stay in lower case in a headline
    LOWER = 2
    CAPITALISED = 4
    ONE_CAPITAL = 8
    ALL_CAPITALS = 16

cdef enum:
    CAPITALS_IN_A_ROW = 3  # fewer words, in a sentence with others, may well be acronyms
    # In the units of `Casing.surprise`. One odd capital, as in "It was Will", makes no headline.
    MOST_SURPRISE = 29
    HEADLINE_SENTENCE = 30
    HEADLINE_STRETCH = 140


cdef struct Casing:
    uint8_t style
    uint8_t surprise  # at its capital inside a sentence, in tenths of -log P
    uint8_t is_void  # the answer: whether the case of this occurrence is no evidence


cdef inline Casing casing_of(str word, int surprise) noexcept:
    cdef Py_UCS4 letter
    cdef Py_ssize_t upper = 0, lower = 0
    for letter in word:
        upper += Py_UNICODE_ISUPPER(letter)
        lower += Py_UNICODE_ISLOWER(letter) and letter != u"\xdf"  # ß stays among capitals
    if not upper:
        if not lower:
            return Casing(NO_CASE, 0, 0)
        return Casing(SMALL_WORD if lower <= 4 else LOWER, 0, 0)
    if upper > 1 and not lower:
        return Casing(ALL_CAPITALS, 0, 0)
    return Casing(CAPITALISED if lower else ONE_CAPITAL, min(surprise, <int>MOST_SURPRISE), 0)


cdef inline void mark_void_case(Casing* words, const uint8_t* starts, Py_ssize_t size) noexcept:
    """Sentence by sentence, so that the answer does not depend on the rest of the batch."""
    cdef Py_ssize_t first = 0, end
    cdef int styles = 0
    for end in range(1, size + 1):
        styles |= words[end - 1].style
        if end < size and not starts[end]:
            continue
        if styles < CAPITALISED:
            mark(words, first, end, SMALL_WORD | LOWER)
        if styles & ALL_CAPITALS:
            mark_capitals(words + first, end - first)
        if styles & CAPITALISED:
            mark_headlines(words + first, end - first)
        first, styles = end, 0


cdef inline void mark_capitals(Casing* words, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t first = 0, word, count = 0
    for word in range(size + 1):
        if word < size and not words[word].style & (SMALL_WORD | LOWER | CAPITALISED):
            count += words[word].style == ALL_CAPITALS
            continue
        if word - first == size or count >= CAPITALS_IN_A_ROW:
            mark(words, first, word, ONE_CAPITAL | ALL_CAPITALS)
        first, count = word + 1, 0


cdef inline void mark_headlines(Casing* words, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t first = 0, last = 0, word, surprise = 0
    for word in range(size + 1):
        if word < size and words[word].style != LOWER:
            surprise += words[word].surprise if word else 0
            last = word if words[word].style & CAPITALISED else last
            continue
        if surprise >= (HEADLINE_SENTENCE if word - first == size else HEADLINE_STRETCH):
            # Where plain text follows, the last capital is likely that of its first word.
            mark(words, first, size if word == size else last, CAPITALISED | ONE_CAPITAL)
        first, surprise = word + 1, 0


cdef inline void mark(Casing* words, Py_ssize_t first, Py_ssize_t end, int styles) noexcept nogil:
    cdef Py_ssize_t word
    for word in range(first, end):
        words[word].is_void |= words[word].style & styles != 0
