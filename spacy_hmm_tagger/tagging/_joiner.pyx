# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Output, copied together from bytes that were made once for each distinct value."""

import array

cimport cython
from cpython cimport array
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

cdef enum:
    BLOCK = 16  # bytes that one instruction copies. Both buffers have that much to spare.


@cython.final
cdef class Pieces:
    cdef array.array text, offsets

    def __init__(self):
        self.text, self.offsets = array.array("b"), array.array("q", [0])

    def __len__(self):
        return len(self.offsets) - 1

    def extend(self, texts):
        cdef Py_ssize_t count = len(self.offsets)
        cdef int64_t end = self.offsets.data.as_longlongs[count - 1]
        cdef bytes piece
        cdef str text
        for text in texts:
            piece = text.encode("utf-8")
            array.resize_smart(self.text, end + len(piece) + BLOCK)
            memcpy(self.text.data.as_chars + end, <char*>piece, len(piece))
            end += len(piece)
            array.resize_smart(self.offsets, count + 1)
            self.offsets.data.as_longlongs[count] = end
            count += 1


cdef struct Field:
    const char* text
    const long long* offsets
    const int32_t* numbers


cdef inline char* copy(char* out, const Field* field, Py_ssize_t piece) noexcept nogil:
    cdef long long start = field.offsets[piece], size = field.offsets[piece + 1] - start
    if size <= BLOCK:
        memcpy(out, field.text + start, BLOCK)
    else:
        memcpy(out, field.text + start, size)
    return out + size


def join(list runs, const int64_t[::1] bounds):
    cdef Py_ssize_t n_sentences = bounds.shape[0] - 1, n_words = bounds[n_sentences]
    cdef Py_ssize_t size = BLOCK, total = 0, first, sentence, word, field, run
    cdef const int32_t[::1] numbers
    cdef Pieces pieces
    cdef array.array counts = array.array("i", [len(columns) for _, columns in runs])
    cdef int* n_fields = counts.data.as_ints
    cdef Py_ssize_t n_runs = len(runs)
    # For each run, its start, separator and end as one field, and then its own fields.
    cdef Field* fields = <Field*>malloc((sum(counts) + n_runs) * sizeof(Field))
    cdef char* buffer = NULL
    cdef char* out
    if fields == NULL:
        raise MemoryError
    try:
        for frame, columns in runs:
            pieces = frame
            fields[total] = Field(pieces.text.data.as_chars, pieces.offsets.data.as_longlongs, NULL)
            size += fields[total].offsets[3] * n_sentences
            size += (fields[total].offsets[2] - fields[total].offsets[1]) * n_words
            total += 1
            for pieces, numbers in columns:
                fields[total] = Field(
                    pieces.text.data.as_chars, pieces.offsets.data.as_longlongs, &numbers[0]
                )
                size += checked_size(fields + total, len(pieces), numbers.shape[0], n_words)
                total += 1
        out = buffer = <char*>malloc(size)
        if buffer == NULL:
            raise MemoryError
        with nogil:
            for sentence in range(n_sentences):
                first = 0
                for run in range(n_runs):
                    for word in range(bounds[sentence], bounds[sentence + 1]):
                        out = copy(out, fields + first, word > bounds[sentence])
                        for field in range(first + 1, first + 1 + n_fields[run]):
                            out = copy(out, fields + field, fields[field].numbers[word])
                    out = copy(out, fields + first, 2)
                    first += 1 + n_fields[run]
        return PyBytes_FromStringAndSize(buffer, out - buffer)
    finally:
        free(fields)
        free(buffer)


cdef Py_ssize_t checked_size(
    const Field* field, Py_ssize_t n_pieces, Py_ssize_t n_numbers, Py_ssize_t n_words
) except -1:
    cdef Py_ssize_t word, piece, size = 0
    for word in range(n_words):
        piece = field.numbers[word] if word < n_numbers else -1
        if not 0 <= piece < n_pieces:
            raise IndexError(f"word {word} has no piece")
        size += field.offsets[piece + 1] - field.offsets[piece]
    return size
