cimport cython
from libc.stdint cimport int8_t, uint32_t, uint64_t

# A feature's hash gives the slot of its weight for tag 0, and those for the other tags follow it.
# Features may share a slot, in training as in tagging. Most weights are so small that it costs
# less than to tell them apart.
cdef enum:
    UNITS = 64  # in a weight of 1


@cython.final
cdef class Weights:
    cdef int8_t[::1] slots
    cdef int shift


cdef inline Py_ssize_t row_of(uint32_t feature, int shift) noexcept nogil:
    return <uint64_t>feature >> shift
