# The sentence rule, inline so that the HMM's kernels can follow it too.

from libc.stdint cimport int8_t, uint8_t

cdef enum:  # as `boundaries.Kind`
    WORD, LOWER_CASE, CONTINUATION, SINGLE_QUOTE, DOUBLE_QUOTE, CLOSER, WORD_WITH_STOP,
    OTHER_STOP, PLAIN_STOP, SPACE, BLANK_LINE


cdef inline int plain_kind(str word) except -2:
    """As `kind_of`, for the many words that need no call of it. Otherwise -1."""
    cdef Py_UCS4 first = word[0] if word else 0
    if (first.isalpha() and word[len(word) - 1] != u".") or word.isalnum():
        return LOWER_CASE if first.islower() else WORD
    return -1


cdef inline void find_starts(
    const int8_t* kinds, const uint8_t* spaces, const int8_t* marks, Py_ssize_t size, uint8_t* starts
) noexcept nogil:
    cdef Py_ssize_t word
    cdef int kind, before = WORD
    cdef bint is_ending = False  # after a stop, and any marks that close with it
    cdef bint in_quotes = False, goes_on
    for word in range(size):
        kind, starts[word] = kinds[word], marks[word] == 1
        if starts[word]:
            is_ending = False
        elif is_ending and not closes(kind, spaces[word - 1], spaces[word], in_quotes):
            # People who write without capitals still end their sentences with a plain stop.
            goes_on = kind == CONTINUATION or (kind == LOWER_CASE and before != PLAIN_STOP)
            goes_on |= kind == WORD_WITH_STOP == before
            starts[word], is_ending = marks[word] == 0 and not goes_on, False
        in_quotes = (in_quotes and not starts[word]) != (kind == DOUBLE_QUOTE)
        is_ending |= WORD_WITH_STOP <= kind <= PLAIN_STOP
        before = kind


cdef inline bint closes(int kind, bint space_before, bint space_after, bint in_quotes) noexcept nogil:
    if kind != SINGLE_QUOTE and kind != DOUBLE_QUOTE:
        return kind == CLOSER or kind == OTHER_STOP or kind == PLAIN_STOP
    if not (space_before and space_after):
        return not space_before
    # The spacing does not tell, so it closes if this sentence has opened one.
    return kind == DOUBLE_QUOTE and in_quotes
