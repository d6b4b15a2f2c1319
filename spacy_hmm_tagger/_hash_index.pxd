from libc.stdint cimport int32_t, uint64_t

cdef extern from * nogil:
    """
    #ifdef __GNUC__
    #define prefetch(address) __builtin_prefetch(address)
    #else
    #define prefetch(address)
    #endif
    """
    void prefetch(const void* address)
    const uint64_t EMPTY_KEY "0x9E3779B97F4A7C15ULL"  # that of a text without letters


cdef packed struct Slot:
    uint64_t key
    int32_t number  # -1 marks a free slot


cdef class HashIndex:
    cdef Slot* slots
    cdef uint64_t mask
    cdef readonly Py_ssize_t size

    cdef int _resize(self, Py_ssize_t count) except -1
    cdef int32_t insert(self, uint64_t key) except -1
    cdef int put(self, uint64_t key, int32_t number) except -1


cdef inline uint64_t home(uint64_t mask, uint64_t key) noexcept nogil:
    return (key * <uint64_t>0x9E3779B97F4A7C15ULL >> 32) & mask


cdef inline Slot* probe(Slot* slots, uint64_t mask, uint64_t key) noexcept nogil:
    """The slot that holds the key, or else the free one where it belongs."""
    cdef uint64_t at = home(mask, key)
    while slots[at].key != key and slots[at].number >= 0:
        at = (at + 1) & mask
    return slots + at


cdef inline int32_t look_up(HashIndex index, uint64_t key) noexcept:
    """The key's number, or -1."""
    return probe(index.slots, index.mask, key).number


cdef inline void expect(HashIndex index, uint64_t key) noexcept:
    """Ask for the memory that `look_up` will read."""
    prefetch(index.slots + home(index.mask, key))


cdef inline uint64_t extend(uint64_t key, Py_UCS4 letter) noexcept:
    """Texts are hashed from the back, so that each ending's key comes on the way."""
    key = (key ^ <uint64_t>letter) * <uint64_t>0xFF51AFD7ED558CCDULL
    return key ^ (key >> 29)


cdef inline uint64_t text_key(str text) noexcept:
    """By this a new word waits once for memory, where a dict has it wait two or three times."""
    cdef uint64_t key = EMPTY_KEY
    cdef Py_UCS4 letter
    for letter in reversed(text):
        key = extend(key, letter)
    return key
