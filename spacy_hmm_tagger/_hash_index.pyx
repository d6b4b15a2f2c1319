# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Numbers 64-bit keys in the order in which they first appear."""

import numpy as np

from libc.stdlib cimport free, malloc
from libc.string cimport memset

cdef enum:
    AHEAD = 12  # keys, which is enough to hide the wait for memory


cdef class HashIndex:
    def __cinit__(self, Py_ssize_t expected=0):
        cdef Py_ssize_t count = 256
        while count < 2 * expected:
            count *= 2
        self._resize(count)

    def __dealloc__(self):
        free(self.slots)

    cdef int _resize(self, Py_ssize_t count) except -1:
        cdef Slot* slots = <Slot*>malloc(count * sizeof(Slot))
        cdef uint64_t old
        if slots == NULL:
            raise MemoryError
        memset(slots, 0xFF, count * sizeof(Slot))
        if self.slots != NULL:
            for old in range(self.mask + 1):
                if self.slots[old].number >= 0:
                    probe(slots, count - 1, self.slots[old].key)[0] = self.slots[old]
        free(self.slots)
        self.slots, self.mask = slots, count - 1
        return 0

    cdef int32_t insert(self, uint64_t key) except -1:
        cdef Slot* slot = probe(self.slots, self.mask, key)
        if slot.number >= 0:
            return slot.number
        slot.key, slot.number = key, self.size
        self.size += 1
        if <uint64_t>(2 * self.size) > self.mask + 1:
            self._resize(2 * (self.mask + 1))
        return self.size - 1

    cdef int put(self, uint64_t key, int32_t number) except -1:
        """With a number of the caller's choice, which must not be negative."""
        self.insert(key)
        probe(self.slots, self.mask, key).number = number
        return 0

    def add(self, const uint64_t[:] keys):
        result = np.empty(keys.shape[0], dtype=np.int32)
        new_keys = np.empty(keys.shape[0], dtype=np.uint64)
        cdef int32_t[::1] numbers = result
        cdef uint64_t[::1] new = new_keys
        cdef Py_ssize_t i, first = self.size
        for i in range(keys.shape[0]):
            expect(self, keys[min(i + AHEAD, keys.shape[0] - 1)])
            numbers[i] = look_up(self, keys[i])
            if numbers[i] < 0:
                new[self.size - first] = keys[i]
                numbers[i] = self.insert(keys[i])
        return result, new_keys[: self.size - first]

    def get(self, const uint64_t[:] keys, int32_t missing):
        result = np.empty(keys.shape[0], dtype=np.int32)
        cdef int32_t[::1] numbers = result
        cdef Py_ssize_t i
        cdef int32_t number
        for i in range(keys.shape[0]):
            expect(self, keys[min(i + AHEAD, keys.shape[0] - 1)])
            number = look_up(self, keys[i])
            numbers[i] = number if number >= 0 else missing
        return result
