# cython: boundscheck=False, wraparound=False
"""The work on letters that learning and applying edits share."""

cdef enum:
    LEAST_ROOT = 3  # letters that follow a prefix, or a piece that is taken out


cpdef Py_ssize_t shared_start(str one, str other) except -1:
    cdef Py_ssize_t n = 0, most = min(len(one), len(other))
    while n < most and one[n] == other[n]:
        n += 1
    return n


cpdef int shape_of(str word) except -1:
    cdef Py_ssize_t capitals = 0, small = 0
    cdef Py_UCS4 letter
    for letter in word:
        capitals += <bint>letter.isupper()
        small += <bint>letter.islower()
    if capitals == 0:
        return LOWER
    if capitals == 1 and (<Py_UCS4>word[0]).isupper():
        return TITLE
    return MIXED if small else UPPER


cpdef str recased(str lemma, str word, int casing):
    """Give a lemma in lower case its capitals."""
    if casing == IN_LOWER_CASE:
        return lemma
    if casing == CAPITALISED:
        return lemma[:1].upper() + lemma[1:]
    cdef str lower = word.lower()
    if lemma == lower:
        return word
    cdef int shape = shape_of(word)
    if shape == UPPER:
        return lemma.upper()
    if shape == TITLE:
        return word[:1] + lemma[len(word[:1].lower()):] if lemma[:1] == lower[:1] else lemma
    cdef Py_ssize_t shared = shared_start(lower, lemma) if len(lower) == len(word) else 0
    return word[:shared] + lemma[shared:]


cpdef list edited_stems(str stem, tuple edit):
    """The stem after a `StemEdit`, for each place where that fits. The last place comes first."""
    cdef str old = edit[0], new = edit[1]
    cdef Py_ssize_t size = len(old), at
    if not edit[2]:
        fits = len(stem) >= size + LEAST_ROOT and stem.startswith(old)
        return [new + stem[size:]] if fits else []
    cdef list stems = []
    for at in range(len(stem) - size - (0 if new else LEAST_ROOT - 1), 0, -1):
        if stem[at] == old[0] and stem.startswith(old, at):
            stems.append(stem[:at] + new + stem[at + size:])
    return stems
