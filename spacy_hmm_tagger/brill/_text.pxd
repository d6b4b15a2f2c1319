# What a condition means, once, for both the learner and the tagger.

from libc.stdint cimport int8_t, int32_t, uint8_t

cdef enum:  # the same numbers as in encoding.py and templates.py
    TAG = -1  # as a column: the current tag, which is no fact about the word
    ANY = -1  # as a rule's old tag
    BOUNDARY = -2  # as a value: beyond the edge of the sentence
    REACH = 30  # the furthest that a condition looks
    FIRST = -99  # as offsets: the edges of the clause
    LAST = 99

cdef struct Slot:
    int32_t column
    int32_t first
    int32_t last

# The offsets from a token to the edges of its sentence and clause, at most REACH.
cdef struct Place:
    int8_t sentence_first
    int8_t sentence_last
    int8_t clause_first
    int8_t clause_last

# Token i has the facts facts[cells[c]:cells[c + 1]] in a column, c = rows[i] * width + column.
cdef struct Text:
    int32_t* tags
    const Place* places
    const int32_t* rows
    const int32_t* cells
    const int32_t* facts
    Py_ssize_t width

# The offsets that a slot covers inside the sentence, and whether it covers more.
cdef struct Window:
    int first
    int last
    bint crosses_boundary


cdef inline void locate(
    Place* places,
    Py_ssize_t length,
    const uint8_t* starts,
    const int32_t* rows,
    const uint8_t* ends_clause,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef int sentence = 0, clause = 0, goes_on
    # Products instead of branches, which the processor would often guess wrong.
    for i in range(length):
        goes_on = starts[i] == 0
        sentence *= goes_on
        clause *= goes_on
        places[i].sentence_first = -min(sentence, <int>REACH)
        places[i].clause_first = -min(clause, <int>REACH)
        sentence += 1
        clause = (clause + 1) * (ends_clause[rows[i]] == 0)
    sentence = clause = 0
    for i in range(length - 1, -1, -1):
        places[i].sentence_last = min(sentence, <int>REACH)
        places[i].clause_last = min(clause, <int>REACH)
        goes_on = starts[i] == 0
        sentence = (sentence + 1) * goes_on
        clause = (clause + 1) * goes_on * (ends_clause[rows[i]] == 0)


cdef inline int resolve(int offset, Place place) noexcept nogil:
    if offset == FIRST:
        return place.clause_first
    return place.clause_last if offset == LAST else offset


cdef inline Window window_of(Slot slot, Place place) noexcept nogil:
    cdef int first = resolve(slot.first, place), last = resolve(slot.last, place)
    cdef Window window
    window.first = max(first, <int>place.sentence_first)
    window.last = min(last, <int>place.sentence_last)
    window.crosses_boundary = first <= last and (first < window.first or last > window.last)
    return window


cdef inline bint has_fact(
    const Text* text, Py_ssize_t row, int column, int32_t fact
) noexcept nogil:
    cdef Py_ssize_t cell = row * text.width + column, k
    for k in range(text.cells[cell], text.cells[cell + 1]):
        if text.facts[k] == fact:
            return True
    return False


cdef inline bint holds(const Text* text, Py_ssize_t i, Slot slot, int32_t value) noexcept nogil:
    cdef Window window = window_of(slot, text.places[i])
    cdef Py_ssize_t j
    if value == BOUNDARY:
        return window.crosses_boundary
    for j in range(i + window.first, i + window.last + 1):
        if slot.column == TAG:
            if text.tags[j] == value:
                return True
        elif has_fact(text, text.rows[j], slot.column, value):
            return True
    return False


cdef inline bint is_offset(int offset) noexcept nogil:
    return -REACH <= offset <= REACH or offset == FIRST or offset == LAST


cdef inline Slot checked_slot(int column, int first, int last, Py_ssize_t width) except *:
    if not (TAG <= column < width and is_offset(first) and is_offset(last)):
        raise ValueError("a slot lies outside the text")
    return Slot(column, first, last)
