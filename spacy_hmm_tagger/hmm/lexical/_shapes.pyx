# cython: boundscheck=False, wraparound=False
"""Two summaries of a word's spelling, which a new word shares with known ones."""

import numpy as np

cdef int LONGEST_OUTLINE = 5


cpdef str shape(str word):
    cdef Py_UCS4 first = word[0] if word else 0
    cdef str kind = "x" if first.isalpha() else "d" if first.isdigit() else "."
    if first.isupper():
        kind = "A" if len(word) > 1 and word.isupper() else "X"
    return kind + word[len(word) - 1 :].lower()


cdef uint64_t outline(str word) noexcept:
    cdef uint64_t key = 0
    cdef Py_UCS4 letter, previous = 0
    cdef int runs = 0
    for letter in word:
        letter = u"x" if letter.isalpha() else u"d" if letter.isdigit() else letter
        if letter != previous:
            key, previous, runs = key * 1021 + <uint64_t>letter, letter, runs + 1
            if runs == LONGEST_OUTLINE:
                break
    return 4 * key


def outlines_of(list words):
    result = np.empty(len(words), np.uint64)
    cdef uint64_t[::1] keys = result
    cdef Py_ssize_t n
    for n in range(len(words)):
        keys[n] = outline(words[n])
    return result
