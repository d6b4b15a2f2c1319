from libc.stdint cimport uint64_t

cpdef str shape(str word)
cdef uint64_t outline(str word) noexcept
