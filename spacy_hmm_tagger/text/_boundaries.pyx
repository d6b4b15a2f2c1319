# cython: boundscheck=False, wraparound=False

import numpy as np


def apply_rule(const int8_t[::1] kinds, const uint8_t[::1] spaces, const int8_t[::1] marks):
    if not kinds.shape[0] == spaces.shape[0] == marks.shape[0]:
        raise ValueError("a kind, a space and a mark are needed for each word")
    result = np.empty(kinds.shape[0], dtype=bool)
    cdef uint8_t[::1] starts = result
    find_starts(&kinds[0], &spaces[0], &marks[0], kinds.shape[0], &starts[0])
    return result
