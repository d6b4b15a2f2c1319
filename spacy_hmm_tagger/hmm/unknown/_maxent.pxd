from libc.stdint cimport int32_t, int64_t, uint64_t

from spacy_hmm_tagger._hash_index cimport HashIndex


cdef struct Listed:  # one word's tags, with a number for each
    const int64_t* tags
    const double* values
    int size


cdef class Lists:  # a view of `Candidates`
    cdef const int64_t[::1] offsets, tags
    cdef const double[::1] values

    cdef Listed of(self, Py_ssize_t word) noexcept


cdef class Maxent:
    cdef HashIndex index
    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] tags
    cdef float[::1] weights
    cdef float[::1] shares  # scratch space, which the GIL guards
    cdef int n_labels, most
    cdef double ratio, occurrences

    cdef void _softmax(self, const int32_t* features, int64_t count, float* p) noexcept nogil
    cdef int guess(
        self, const uint64_t* hashes, int count, Listed seen, int64_t* tags, double* values
    ) noexcept
