# A word's letters and hashes. Saved models are keyed by these: a change here changes their format.

from libc.stdint cimport uint32_t, uint64_t

cdef extern from "Python.h" nogil:
    bint Py_UNICODE_ISUPPER(uint32_t)
    bint Py_UNICODE_ISLOWER(uint32_t)
    bint Py_UNICODE_ISALPHA(uint32_t)
    bint Py_UNICODE_ISDIGIT(uint32_t)
    uint32_t Py_UNICODE_TOLOWER(uint32_t)

cdef extern from * nogil:
    const uint64_t BASE "0x100000001B3ULL"

cdef enum:
    LONGEST = 64  # of a longer word, the first HEAD letters and the rest from its end count
    HEAD = 20
    ROOM = 2 * LONGEST  # for a word of nothing but umlauts

cdef enum:  # cases
    LOWER, TITLE, CAPITALS, NUMBER, SYMBOL


cdef struct Letters:
    int length
    int case
    uint32_t[ROOM] letters
    uint32_t[ROOM] lower
    uint64_t[ROOM + 1] prefixes  # polynomial hashes in lower case, which give any part's
    uint64_t exact


cdef inline int read(str text, Letters* word, bint spell_out) except -1:
    """With `spell_out`, ä, ö, ü and ß count as ae, oe, ue and ss in all but the exact hash."""
    cdef Py_ssize_t length = len(text)
    cdef int i, n = min(length, <Py_ssize_t>LONGEST)
    cdef uint32_t letter, lower
    cdef bint has_lower = False
    word.length, word.exact, word.prefixes[0] = 0, 0, 0
    for i in range(n):
        letter = <Py_UCS4>text[i if i < HEAD else length - n + i]
        word.exact = word.exact * BASE + letter + 1
        if letter < 128:
            lower = letter + 32 * (c"A" <= letter <= c"Z")
            has_lower |= c"a" <= letter <= c"z"
            append(word, letter, lower)
            continue
        lower = Py_UNICODE_TOLOWER(letter)
        if spell_out and lower == 0xDF:
            append(word, c"s", c"s")
            append(word, c"s", c"s")
            continue
        has_lower |= Py_UNICODE_ISLOWER(letter)
        if spell_out and (lower == 0xE4 or lower == 0xF6 or lower == 0xFC):
            letter -= lower
            lower = c"a" if lower == 0xE4 else c"o" if lower == 0xF6 else c"u"
            append(word, letter + lower, lower)
            append(word, c"E" if letter and i else c"e", c"e")
        else:
            append(word, letter, lower)
    letter = word.letters[0] if n else 0
    if Py_UNICODE_ISUPPER(letter):
        word.case = CAPITALS if n > 1 and not has_lower else TITLE
    elif Py_UNICODE_ISALPHA(letter):
        word.case = LOWER
    else:
        word.case = NUMBER if Py_UNICODE_ISDIGIT(letter) else SYMBOL
    return 0


cdef inline void append(Letters* word, uint32_t letter, uint32_t lower) noexcept nogil:
    word.letters[word.length], word.lower[word.length] = letter, lower
    word.prefixes[word.length + 1] = word.prefixes[word.length] * BASE + lower + 1
    word.length += 1


cdef inline uint64_t mix(uint64_t state, uint64_t value) noexcept nogil:
    state = (state ^ value) * <uint64_t>0xBF58476D1CE4E5B9ULL
    return state ^ (state >> 29)
