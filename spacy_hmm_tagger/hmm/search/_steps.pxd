# The score of one step in the trellis: transition, emission and lexical terms.

cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint16_t

from spacy_hmm_tagger.hmm.search._scores cimport (
    AFTER, BEFORE, SECOND_AFTER, SECOND_BEFORE, Block, Candidate, Tables, cell
)

cdef enum:
    UNITS = 32  # in a lexical term of 1. The terms have 8 bits, so that more fit in the cache.


cdef struct State:  # at order 2, the tag before is that of the state `back`
    double score
    int32_t back, word_row
    uint16_t shape_row, tag
    bint has_rivals  # whether other states than `back` have a step to it


cdef struct History:  # the rows of the tables that a state reads on its way to the next tag
    const double* bigrams
    const double* dense_trigrams
    const Block* trigrams
    const int8_t* after
    const int8_t* second_after
    const int8_t* before  # these three are columns
    const int8_t* second_before
    const int8_t* shape_before
    const Block* pair
    int32_t pair_term


cdef inline State state_of(double score, int32_t back, const Candidate* candidate) noexcept nogil:
    return State(score, back, candidate.word_row, candidate.shape_row, candidate.tag, False)


cdef inline History history_of(const Tables* tables, const State* states, int32_t at,
                               int32_t pair) noexcept nogil:
    cdef const State* state = states + at
    # Nothing is seen across a boundary.
    cdef const State* older = state if state.tag == tables.boundary else states + state.back
    cdef int64_t n_tags = tables.boundary + 1, line = tables.line
    cdef int64_t both = older.tag * n_tags + state.tag
    cdef History history
    history.bigrams = tables.bigrams + state.tag * n_tags
    history.dense_trigrams = tables.dense_trigrams + both * n_tags
    history.trigrams = history.pair = NULL
    if tables.dense_trigrams == NULL:
        history.trigrams = tables.trigram_blocks + tables.width * tables.trigram_rows[both]
    history.after = tables.by_word + (4 * <int64_t>state.word_row + AFTER) * line
    history.second_after = tables.by_word + (4 * <int64_t>older.word_row + SECOND_AFTER) * line
    history.before = tables.by_word + BEFORE * line + state.tag
    history.second_before = tables.by_word + SECOND_BEFORE * line + older.tag
    history.shape_before, history.pair_term = tables.by_shape + state.tag, 0
    if pair >= 0:
        history.pair = tables.pair_blocks + 2 * tables.width * pair
        history.pair_term = tables.pair_values[cell(history.pair + AFTER * tables.width, state.tag)]
    return history


@cython.cdivision(True)
cdef inline double step_score(const Tables* tables, const History* history,
                              const Candidate* next) noexcept nogil:
    """The log score of one more tag. Below order 2, all that depends on the older tag is 0."""
    cdef int64_t tag = next.tag, own = 4 * tables.line * next.word_row
    cdef double step = next.score + history.bigrams[tag]
    if history.trigrams == NULL:
        step += history.dense_trigrams[tag]
    else:
        step += tables.trigram_values[cell(history.trigrams, tag)]
    if not tables.lexical:
        return step
    cdef int terms = history.pair_term + history.after[tag] + history.second_after[tag]
    terms += history.before[own] + history.second_before[own]
    terms += history.shape_before[next.shape_row * tables.line]
    if history.pair != NULL:
        terms += tables.pair_values[cell(history.pair + BEFORE * tables.width, tag)]
    return step + <double>terms / <int>UNITS
