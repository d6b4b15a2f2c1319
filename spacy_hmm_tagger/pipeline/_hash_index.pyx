# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Numbers spaCy's 64-bit string hashes in the order in which they first appear."""

import numpy as np

from libc.stdint cimport int32_t, uint64_t


cdef class HashIndex:
    cdef uint64_t[::1] keys
    cdef int32_t[::1] numbers  # -1 marks a free slot
    cdef readonly Py_ssize_t size

    def __cinit__(self):
        self._allocate(1 << 14)

    cdef _allocate(self, Py_ssize_t slots):
        self.keys = np.zeros(slots, dtype=np.uint64)
        self.numbers = np.full(slots, -1, dtype=np.int32)

    cdef inline Py_ssize_t _slot(self, uint64_t key) noexcept nogil:
        cdef uint64_t mask = self.keys.shape[0] - 1
        cdef Py_ssize_t slot = key & mask
        while self.keys[slot] != key and self.numbers[slot] >= 0:
            slot = (slot + 1) & mask
        return slot

    cdef _grow(self):
        cdef uint64_t[::1] keys = self.keys
        cdef int32_t[::1] numbers = self.numbers
        cdef Py_ssize_t old, slot
        self._allocate(2 * keys.shape[0])
        for old in range(keys.shape[0]):
            if numbers[old] >= 0:
                slot = self._slot(keys[old])
                self.keys[slot] = keys[old]
                self.numbers[slot] = numbers[old]

    def add(self, const uint64_t[:] keys):
        result = np.empty(keys.shape[0], dtype=np.int32)
        cdef int32_t[::1] numbers = result
        cdef Py_ssize_t i, slot
        cdef list new_keys = []
        for i in range(keys.shape[0]):
            slot = self._slot(keys[i])
            numbers[i] = self.numbers[slot]
            if numbers[i] < 0:
                self.keys[slot] = keys[i]
                numbers[i] = self.numbers[slot] = self.size
                self.size += 1
                new_keys.append(keys[i])
                if 2 * self.size > self.keys.shape[0]:
                    self._grow()
        return result, new_keys

    def get(self, const uint64_t[:] keys, int32_t missing):
        result = np.empty(keys.shape[0], dtype=np.int32)
        cdef int32_t[::1] numbers = result
        cdef Py_ssize_t i
        cdef int32_t number
        for i in range(keys.shape[0]):
            number = self.numbers[self._slot(keys[i])]
            numbers[i] = number if number >= 0 else missing
        return result
