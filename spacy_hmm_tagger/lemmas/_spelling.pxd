cpdef enum Shape:
    LOWER, TITLE, UPPER, MIXED

cpdef enum Casing:
    AS_WORD, IN_LOWER_CASE, CAPITALISED

cpdef Py_ssize_t shared_start(str one, str other) except -1
cpdef int shape_of(str word) except -1
cpdef str recased(str lemma, str word, int casing)
cpdef list edited_stems(str stem, tuple edit)
