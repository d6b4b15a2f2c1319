# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The tag and pos columns that `Doc.from_array` is to write. See `Batch.annotations`."""

import numpy as np

from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint64_t

cdef enum:  # the columns of `tokens`
    ORTH, SENT_START, TAG, POS


def tag_columns(
    const uint64_t[:, ::1] tokens, const int64_t[::1] offsets, const int32_t[::1] rows,
    const int8_t[::1] kinds, const int32_t[::1] pos_rows, const uint8_t[:, ::1] pos_ids,
    const int32_t[::1] tags, const uint64_t[::1] hashes, int8_t least_space, tuple space,
    bint overwrite,
):
    values = np.empty((tokens.shape[0], 2), dtype=np.uint64)
    changed = np.zeros(offsets.shape[0] - 1, dtype=np.uint8)
    used = np.zeros(hashes.shape[0], dtype=np.uint8)
    cdef uint64_t[:, ::1] out = values
    cdef uint8_t[::1] is_changed = changed, is_used = used
    cdef uint64_t space_tag = space[0], space_pos = space[1], tag, pos, differences
    cdef Py_ssize_t doc, token, word = 0
    cdef int32_t label
    with nogil:
        for doc in range(offsets.shape[0] - 1):
            differences = 0
            for token in range(offsets[doc], offsets[doc + 1]):
                tag, pos = tokens[token, TAG], tokens[token, POS]
                if kinds[rows[token]] >= least_space:
                    if overwrite or tag == 0:
                        tag, pos = space_tag, space_pos
                else:
                    label = tags[word] if word < tags.shape[0] else -1
                    word += 1
                    if 0 <= label < hashes.shape[0]:
                        # A pos that is set stays, unless it went with the tag that is replaced.
                        if overwrite or pos == 0 or (tag != 0 and tag != hashes[label]):
                            pos = pos_ids[pos_rows[rows[token]], label]
                        tag, is_used[label] = hashes[label], True
                out[token, 0], out[token, 1] = tag, pos
                differences |= (tag ^ tokens[token, TAG]) | (pos ^ tokens[token, POS])
            is_changed[doc] = differences != 0
    if word != tags.shape[0]:
        raise ValueError("one tag is needed for each word")
    return values, np.flatnonzero(changed).tolist(), np.flatnonzero(used).tolist()
