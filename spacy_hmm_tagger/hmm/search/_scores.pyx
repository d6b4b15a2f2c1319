# distutils: language = c++
"""A model's log scores, as pointers that the search can follow without the GIL."""

import numpy as np

from libc.stdint cimport uintptr_t

from spacy_hmm_tagger._hash_index cimport HashIndex, prefetch

CANDIDATE = np.dtype([("score", "f8"), ("word_row", "i4"), ("shape_row", "u2"), ("tag", "u2")])
ENTRY = np.dtype(
    [(name, "i4") for name in ("first", "size", "initial_first", "initial_size", "word", "is_mark")]
)


cdef class Scores:
    def __init__(self, bigrams, trigram_rows, trigrams, context, *,
                 bint second_order, bint has_zeros):
        cdef Tables* tables = &self.tables
        cdef HashIndex pairs
        self.owners = [context]
        tables.boundary, tables.width = len(bigrams) - 1, (len(bigrams) + 63) // 64
        tables.second_order, tables.lexical = second_order, context is not None
        tables.has_zeros = has_zeros
        tables.bigrams = <const double*>self._address(np.asarray(bigrams, np.float64))
        tables.trigram_rows = <const int32_t*>self._address(np.asarray(trigram_rows, np.int32))
        tables.trigram_blocks = <const Block*>self._address(trigrams.blocks)
        tables.trigram_values = <const double*>self._address(np.asarray(trigrams.values, float))
        if tables.width == 1:
            self._spread_trigrams()
        else:
            self.busy_sizes[0], self.busy_sizes[1] = trigrams.blocks.nbytes, trigrams.values.nbytes
        if context is None:
            return
        by_word, by_shape, pairs = context.by_word.values, context.by_shape.values, context.pairs
        tables.by_word, tables.line = <const int8_t*>self._address(by_word), by_word.shape[2]
        tables.by_shape = <const int8_t*>self._address(by_shape)
        tables.pair_blocks = <const Block*>self._address(context.by_pair.blocks)
        tables.pair_values = <const int8_t*>self._address(context.by_pair.values)
        tables.pair_slots, tables.pair_mask = pairs.slots, pairs.mask
        self.busy_sizes[2], self.busy_sizes[3] = by_word.nbytes, by_shape.nbytes

    cdef _spread_trigrams(self):
        """Up to 64 tags it takes 2 MB at most, and spares each step a chain of three loads."""
        cdef Py_ssize_t both, tag, n_tags = self.tables.boundary + 1
        cdef double[:, ::1] dense = np.empty((n_tags * n_tags, n_tags))
        cdef const Block* row
        for both in range(n_tags * n_tags):
            row = self.tables.trigram_blocks + self.tables.trigram_rows[both]
            for tag in range(n_tags):
                dense[both, tag] = self.tables.trigram_values[cell(row, tag)]
        self.tables.dense_trigrams = <const double*>self._address(dense.base)

    cdef const void* _address(self, array) except NULL:
        self.owners.append(np.ascontiguousarray(array))
        return <const void*><uintptr_t>self.owners[-1].ctypes.data

    cdef void fetch_busy_tables(self) noexcept nogil:
        """Reading them in order is far cheaper than missing them in the cache one by one."""
        fetch(self.tables.trigram_blocks, self.busy_sizes[0])
        fetch(self.tables.trigram_values, self.busy_sizes[1])
        fetch(self.tables.by_word, self.busy_sizes[2])
        fetch(self.tables.by_shape, self.busy_sizes[3])


cdef inline void fetch(const void* table, size_t size) noexcept nogil:
    cdef size_t line
    for line in range(min(size, <size_t>250_000) // 64):
        prefetch(<const char*>table + 64 * line)
