cimport cython
from libc.stdint cimport int16_t, int32_t, uint32_t

# A slot has a weight in its upper bits and a few bits of the feature's hash in the others. The
# rest of the hash gives the slot for tag 0, and those for the other tags follow it.
cdef enum:
    CHECK_BITS = 6
    CHECK = (1 << CHECK_BITS) - 1
    UNITS = 128  # in a weight of 1


@cython.final
cdef class Weights:
    cdef readonly object array
    cdef int16_t[::1] slots
    cdef uint32_t mask


cdef inline Py_ssize_t row_of(uint32_t feature, uint32_t mask) noexcept nogil:
    return feature >> CHECK_BITS & mask


cdef inline int weight_in(int slot, uint32_t feature) noexcept nogil:
    return (slot >> CHECK_BITS) & -<int>(((slot ^ feature) & CHECK) == 0)
