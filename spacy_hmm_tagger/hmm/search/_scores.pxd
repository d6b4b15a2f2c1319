# The search's view of a model. `Model` and `Entries` fill these layouts.

from libc.stdint cimport int8_t, int32_t, int64_t, uint16_t, uint64_t

from spacy_hmm_tagger._hash_index cimport Slot

cdef extern from * nogil:
    """
    #include <bitset>
    static inline int64_t count_bits(uint64_t bits) { return std::bitset<64>(bits).count(); }
    """
    int64_t count_bits(uint64_t bits)

cdef enum:  # the order of the terms in `LexicalContext`
    BEFORE, AFTER, SECOND_BEFORE, SECOND_AFTER


cdef struct Block:  # of `SparseRows`
    uint64_t listed
    int32_t first, default


cdef struct Tables:
    const double* bigrams
    const int32_t* trigram_rows
    const Block* trigram_blocks
    const double* trigram_values
    const double* dense_trigrams  # the same by three tags, or NULL for a large tagset
    const int8_t* by_word
    const int8_t* by_shape
    const Block* pair_blocks
    const int8_t* pair_values
    Slot* pair_slots
    uint64_t pair_mask
    int64_t width  # blocks in a sparse row
    int64_t line  # bytes in a dense row
    int32_t boundary
    bint second_order, lexical, has_zeros


cdef struct Candidate:
    double score
    int32_t word_row
    uint16_t shape_row, tag


cdef struct Entry:
    int32_t first, size, initial_first, initial_size, word
    bint is_mark  # it begins with neither a letter nor a digit


cdef class Scores:
    cdef Tables tables
    cdef list owners
    cdef _spread_trigrams(self)
    cdef const void* _address(self, array) except NULL
    cdef void fetch_busy_tables(self) noexcept nogil
    cdef size_t[4] busy_sizes


cdef inline int64_t cell(const Block* row, uint64_t column) noexcept nogil:
    """Where the value in this column of a sparse row is."""
    cdef const Block* block = row + (column >> 6)
    cdef uint64_t bits = block.listed << (63 - (column & 63))
    cdef int64_t listed = block.first + count_bits(bits) - 1, default = block.default
    return default + ((listed - default) & (<int64_t>bits >> 63))  # without a branch
