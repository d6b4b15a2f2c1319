# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The one search behind every order, beam and use: beam Viterbi over log scores."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, exp, log1p
from libc.stdint cimport int8_t, int32_t, int64_t, uint16_t, uint64_t
from libcpp.algorithm cimport nth_element
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport HashIndex, Slot, home, prefetch, probe

cdef extern from * nogil:
    """
    #include <bitset>
    static inline int count_bits(uint64_t bits) { return (int)std::bitset<64>(bits).count(); }
    """
    int count_bits(uint64_t bits)

# A probability of 0 costs this much. The best path then has the fewest impossible steps.
cdef double ZERO = -1e6
LOG_ZERO = ZERO
# The lexical terms are 8-bit multiples of this, so that more of them fit in the cache.
cdef double UNIT = 1.0 / 32
TERM_UNIT = UNIT

CANDIDATE = np.dtype("f8,i4,u2,u2")
CANDIDATE.names = ("score", "word_row", "shape_row", "tag")
ENTRY = np.dtype("i4,i4,i4,i4,i4,i4,f4,f4")
ENTRY.names = (
    "first", "size", "initial_first", "initial_size", "word", "last_row", "start_odds", "end_odds"
)
NODE = np.dtype("f8,i4,i4,i4,i4")
NODE.names = ("score", "back", "word", "tag", "previous_tag")
EDGE = np.dtype("f8,i4,i4")
EDGE.names = ("score", "source", "target")


cdef enum:  # the order of the tables that `LexicalContext` interleaves
    BEFORE, AFTER, SECOND_BEFORE, SECOND_AFTER

cdef enum:
    AHEAD = 6  # words, for prefetching
    STRETCH = 256


cdef struct Block:
    uint64_t listed
    int32_t first, default


cdef struct Candidate:
    double score
    int32_t word_row
    uint16_t shape_row, tag


cdef struct Entry:
    int32_t first, size, initial_first, initial_size, word
    int32_t last_row  # its rarest, and so the least likely to be in the cache
    float start_odds, end_odds


cdef struct State:
    double score
    int32_t back, tag, previous_tag
    int32_t word_row, previous_word_row


cdef struct Node:
    double score
    int32_t back, word, tag, previous_tag


cdef struct Edge:
    double score
    int32_t source, target


cdef struct Text:
    const Entry* entries
    const Candidate* candidates
    const int32_t* words
    const int8_t* starts
    const int32_t* given


cdef inline int32_t cell(const Block* blocks, int width, int32_t row, int32_t column) noexcept nogil:
    cdef const Block* block = blocks + <int64_t>row * width + (column >> 6)
    cdef uint64_t bits = block.listed << (63 - (column & 63))
    cdef int32_t listed = block.first + count_bits(bits) - 1, default = block.default
    return default + ((listed - default) & <int32_t>(<int64_t>bits >> 63))  # without a branch


cdef inline void fetch(const void* table, size_t size) noexcept nogil:
    cdef size_t line
    for line in range(min(size, <size_t>250_000) // 64):
        prefetch(<const char*>table + 64 * line)


cdef inline State following(
    const State* source, const Candidate* candidate, int32_t back, double score
) noexcept nogil:
    return State(score, back, candidate.tag, source.tag, candidate.word_row, source.word_row)


@cython.final
cdef class Scores:
    cdef const double[:, ::1] bigrams
    cdef const int32_t[:, ::1] trigram_rows
    cdef const Block[::1] trigram_blocks, pair_blocks
    cdef const double[::1] trigram_values
    cdef const int8_t[:, :, ::1] by_word, by_shape
    cdef const int8_t[::1] pair_values
    cdef HashIndex pairs
    cdef int width, boundary
    cdef bint second_order, lexical, has_zeros
    cdef double odds_weight

    def __init__(self, bigrams, trigram_rows, trigrams, context, *,
                 bint second_order, double odds_weight):
        self.bigrams, self.trigram_rows = bigrams, trigram_rows
        self.trigram_blocks, self.trigram_values = trigrams
        self.boundary, self.width = len(bigrams) - 1, (len(bigrams) + 63) // 64
        self.second_order, self.lexical, self.odds_weight = second_order, bool(context), odds_weight
        self.has_zeros = min(bigrams.min(), trigrams.values.min()) < ZERO / 2
        if context:
            self.by_word, self.by_shape = context.by_word.values, context.by_shape.values
            self.pairs, (self.pair_blocks, self.pair_values) = context.pairs, context.by_pair

    cdef void fetch_busy_tables(self) noexcept nogil:
        """Reading them in order is far cheaper than missing them in the cache one by one."""
        fetch(&self.trigram_blocks[0], self.trigram_blocks.shape[0] * sizeof(Block))
        fetch(&self.trigram_values[0], self.trigram_values.shape[0] * sizeof(double))
        if self.lexical:
            fetch(&self.by_word[0, 0, 0], self.by_word.shape[0] * self.by_word.strides[0])
            fetch(&self.by_shape[0, 0, 0], self.by_shape.shape[0] * self.by_shape.strides[0])


@cython.final
cdef class Search:
    cdef Scores scores
    cdef Text text
    cdef tuple arrays  # keeps alive what the text points to
    cdef Py_ssize_t n_words
    cdef double margin
    cdef int64_t limit
    cdef bint recording
    cdef vector[State] states  # the survivors of each word in turn, and boundaries between them
    cdef vector[State] fresh  # the next word's states before pruning
    cdef int32_t n_states, n_fresh
    cdef vector[Edge] edges
    cdef vector[double] costs
    cdef vector[int32_t] pairs  # the row of each word together with the one before, or -1

    def __init__(self, Scores scores, const Entry[::1] entries, const Candidate[::1] candidates,
                 const int32_t[::1] words, const int8_t[::1] starts, const int32_t[::1] given,
                 double margin, int64_t limit):
        if not words.shape[0] == starts.shape[0] == given.shape[0] > 0:
            raise ValueError("the search needs words, with a start and a given tag for each")
        self.scores, self.margin, self.limit = scores, margin, limit
        self.text = Text(&entries[0], &candidates[0], &words[0], &starts[0], &given[0])
        self.arrays, self.n_words = (entries, candidates, words, starts, given), words.shape[0]
        self.pairs.assign(self.n_words, -1)

    cdef void _find_pairs(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
        """For a stretch of words at once, so that the waits for memory overlap."""
        cdef const Entry* left
        cdef const Entry* right
        cdef const int8_t* starts = self.text.starts
        cdef const Block* blocks = &self.scores.pair_blocks[0]
        cdef Slot* slots = self.scores.pairs.slots
        cdef uint64_t mask = self.scores.pairs.mask
        cdef uint64_t[STRETCH] keys
        cdef Py_ssize_t[STRETCH] places
        cdef Py_ssize_t word
        cdef int64_t width = self.scores.width
        cdef int n, size = 0
        for word in range(max(first, 1), last):
            left = self.text.entries + self.text.words[word - 1]
            right = self.text.entries + self.text.words[word]
            keys[size], places[size] = <uint64_t>left.word << 32 | <uint64_t>right.word, word
            # Where neither word has a choice, the pair cannot change a tag.
            size += (left.word >= 0) & (right.word >= 0) & (starts[word] != 1) & (
                (left.size + right.size > 2) | (starts[word - 1] >= 0) | (starts[word] == 0)
                | self.recording
            )
            prefetch(self.text.candidates + right.first)
        for n in range(size):
            prefetch(slots + home(mask, keys[n]))
        for n in range(size):
            self.pairs[places[n]] = probe(slots, mask, keys[n]).number
            prefetch(blocks + (2 * max(self.pairs[places[n]], 0) + BEFORE) * width)
            prefetch(blocks + (2 * max(self.pairs[places[n]], 0) + AFTER) * width)
        for n in range(size):
            word = blocks[2 * width * max(self.pairs[places[n]], 0)].default
            prefetch(&self.scores.pair_values[word])

    cdef inline void _look_ahead(self, Py_ssize_t word) noexcept nogil:
        cdef const Entry* entry
        cdef int term
        if word % STRETCH == 0:
            self._find_pairs(word, min(word + STRETCH, self.n_words))
        entry = self.text.entries + self.text.words[min(word + AHEAD, self.n_words - 1)]
        for term in range(4):
            prefetch(&self.scores.by_word[entry.last_row, term, 0])

    cdef inline int _pair_term(self, int32_t pair, int side, int32_t tag) noexcept nogil:
        cdef const Block* blocks = &self.scores.pair_blocks[0]
        return self.scores.pair_values[cell(blocks, self.scores.width, 2 * pair + side, tag)]

    cdef int _extend(self, int32_t first, int32_t last, const Candidate* candidates, int size,
                     int32_t pair, bint merge) except -1 nogil:
        """From the states `first` to `last` to each candidate.

        Paths meet in one state where they agree in their last two tags, or with `merge` in the
        last one. States with the same tag stand together, so one pass finds those that meet.
        """
        cdef size_t room = self.n_fresh + <size_t>size * (1 if merge else last - first)
        if room > self.fresh.size():
            self.fresh.resize(2 * room)
        cdef const State* states = self.states.data()
        cdef State* target = self.fresh.data() + self.n_fresh - 1
        cdef const State* source
        cdef const Candidate* candidate
        cdef const int8_t* by_word = NULL
        cdef const int8_t* own = NULL
        cdef const int8_t* by_shape = NULL
        cdef const double* bigrams = &self.scores.bigrams[0, 0]
        cdef const int32_t* trigram_rows = &self.scores.trigram_rows[0, 0]
        cdef const Block* trigram_blocks = &self.scores.trigram_blocks[0]
        cdef const double* trigram_values = &self.scores.trigram_values[0]
        cdef int width = self.scores.width, n_tags = self.scores.boundary + 1, n, terms = 0
        cdef int64_t line = 64 * width
        cdef int32_t at, tag, previous, older
        cdef double alone, paired = 0, step
        cdef bint lexical = self.scores.lexical, second_order = self.scores.second_order, better
        for n in range(size):
            candidate, previous = candidates + n, -1
            tag, alone = candidate.tag, candidate.score
            if lexical:
                by_word = &self.scores.by_word[0, 0, 0]
                own = by_word + 4 * line * candidate.word_row
                by_shape = &self.scores.by_shape[candidate.shape_row, 0, 0]
                if pair >= 0:
                    alone += UNIT * self._pair_term(pair, BEFORE, tag)
            for at in range(first, last):
                source = states + at
                if source.tag != previous:
                    previous = source.tag
                    paired = alone + bigrams[previous * n_tags + tag]
                    if lexical:
                        terms = own[BEFORE * line + previous] + by_shape[previous]
                        terms += by_word[(4 * source.word_row + AFTER) * line + tag]
                        if pair >= 0:
                            terms += self._pair_term(pair, AFTER, previous)
                        paired += UNIT * terms
                    if at == first or not merge:
                        target += 1
                        target[0] = following(source, candidate, at, -INFINITY)
                step, older = paired, source.previous_tag
                if second_order:
                    step += trigram_values[
                        cell(trigram_blocks, width, trigram_rows[older * n_tags + previous], tag)
                    ]
                    if lexical:
                        step += UNIT * (
                            own[SECOND_BEFORE * line + older]
                            + by_word[(4 * source.previous_word_row + SECOND_AFTER) * line + tag]
                        )
                if self.recording:
                    self.edges.push_back(Edge(step, at, target - self.fresh.data()))
                step += source.score
                better = step > target.score
                target.back = at if better else target.back
                target.score = max(target.score, step)
        self.n_fresh = target + 1 - self.fresh.data()
        return 0

    cdef int _prune(self, double margin, size_t first_edge) except -1 nogil:
        """Move the fresh states that are within the beam to the trellis."""
        cdef State* fresh = self.fresh.data()
        cdef int32_t n, size = self.n_fresh
        cdef int64_t ties = size
        cdef double floor = -INFINITY
        cdef bint keep
        cdef size_t edge, kept = first_edge
        for n in range(size):
            floor = max(floor, fresh[n].score)
        floor -= margin + 1e-9  # a state exactly at the threshold stays, despite rounding
        if size > self.limit:
            self.costs.clear()
            for n in range(size):
                self.costs.push_back(-fresh[n].score)
            nth_element(self.costs.begin(), self.costs.begin() + self.limit - 1, self.costs.end())
            floor, ties = max(floor, -self.costs[self.limit - 1]), self.limit
            for n in range(size):
                ties -= fresh[n].score > floor
            for n in range(size):
                if fresh[n].score == floor:
                    ties -= 1
                    if ties < 0:
                        fresh[n].score = -INFINITY
        if <size_t>(self.n_states + size) > self.states.size():
            self.states.resize(2 * <size_t>(self.n_states + size))
        for n in range(size):
            keep = fresh[n].score >= floor
            self.states[self.n_states] = fresh[n]
            fresh[n].back = self.n_states if keep else -1  # its new place, for the edges
            self.n_states += keep
        self.n_fresh = 0
        if self.recording:
            for edge in range(first_edge, self.edges.size()):
                self.edges[kept] = self.edges[edge]
                self.edges[kept].target = fresh[self.edges[edge].target].back
                kept += self.edges[kept].target >= 0
            self.edges.resize(kept)
        return 0

    cdef int _end_sentence(self, int32_t first, int32_t last, double bonus) except -1 nogil:
        cdef Candidate boundary = Candidate(bonus, 0, 0, self.scores.boundary)
        cdef size_t first_edge = self.edges.size()
        self._extend(first, last, &boundary, 1, -1, True)
        self._forget_history(self.fresh.data())
        return self._prune(0, first_edge)

    cdef inline void _forget_history(self, State* state) noexcept nogil:
        state.tag = state.previous_tag = self.scores.boundary
        state.word_row = state.previous_word_row = 0

    cdef inline const Candidate* _options(self, Py_ssize_t word, bint initial, int* size,
                                          Candidate* spare) noexcept nogil:
        cdef const Entry* entry = self.text.entries + self.text.words[word]
        cdef const Candidate* options = self.text.candidates
        cdef int n
        options += entry.initial_first if initial else entry.first
        size[0] = entry.initial_size if initial else entry.size
        if self.text.given[word] < 0:
            return options
        spare[0] = Candidate(0, 0, 0, self.text.given[word])
        for n in range(size[0]):
            if options[n].tag == spare.tag and options[n].score > ZERO / 2:
                spare[0] = options[n]
        size[0] = 1
        return spare

    cdef int _run(self, Py_ssize_t start, Py_ssize_t end, double margin) except -1 nogil:
        """Fill the trellis from boundary to boundary. The last state ends the best path."""
        cdef int32_t first = 0, last = 1, kept
        cdef int size
        cdef size_t first_edge
        cdef Py_ssize_t word
        cdef Candidate spare
        cdef const Candidate* options
        cdef const State* source
        cdef double odds
        cdef bint merge = not self.scores.second_order, may_start
        cdef bint may_skip = not (self.recording or self.scores.has_zeros)
        if self.states.empty():
            self.states.resize(1024)
        self._forget_history(self.states.data())
        self.states[0].score, self.states[0].back, self.n_states = 0, -1, 1
        for word in range(start, end):
            if self.scores.lexical:
                self._look_ahead(word)
            may_start = word == start or self.text.starts[word] == 0
            options = self._options(word, False, &size, &spare)
            if (size == 1) & (last - first == 1) & may_skip & (not may_start):
                # All paths share this step, so its score cannot matter.
                if self.states.size() == <size_t>last:
                    self.states.resize(2 * <size_t>last)
                source = &self.states[first]
                self.states[last] = following(source, options, first, source.score + options.score)
                first, last, self.n_states = last, last + 1, last + 1
                continue
            if may_start and word > start:
                odds = self.text.entries[self.text.words[word - 1]].end_odds
                odds += self.text.entries[self.text.words[word]].start_odds
                self._end_sentence(first, last, self.scores.odds_weight * odds)
            first_edge, kept = self.edges.size(), self.n_states
            if word > start:
                self._extend(first, last, options, size, self.pairs[word], merge)
            if may_start:
                options = self._options(word, True, &size, &spare)
                self._extend(kept - 1, kept, options, size, -1, merge)
            self._prune(margin, first_edge)
            first, last = kept, self.n_states
        return self._end_sentence(first, last, 0)

    cdef int _search(self, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
        self._run(start, end, self.margin)
        if self.states[self.n_states - 1].score < ZERO / 2 and self.margin < -ZERO / 2:
            self.edges.clear()  # the threshold may have cut off the only possible path
            self._run(start, end, -ZERO / 2)
        return 0

    def best_path(self):
        tags = np.empty(self.n_words, dtype=np.int32)
        starts = np.zeros(self.n_words, dtype=np.int8)
        impossible = np.zeros(self.n_words, dtype=np.int8)
        cdef int32_t[::1] tag_of = tags
        cdef int8_t[::1] is_start = starts, is_impossible = impossible
        cdef Py_ssize_t start = 0, end, word
        cdef const State* state
        cdef const State* back
        with nogil:
            if self.n_words > 4096:
                self.scores.fetch_busy_tables()
            while start < self.n_words:
                end = start + 1
                while end < self.n_words and self.text.starts[end] != 1:
                    end += 1
                self._search(start, end)
                state, word = &self.states[self.n_states - 1], end - 1
                while state.back >= 0:
                    back = &self.states[state.back]
                    is_impossible[word] |= state.score - back.score < ZERO / 2
                    if state.tag != self.scores.boundary:
                        tag_of[word] = state.tag
                        is_start[word] = back.tag == self.scores.boundary
                        word -= 1
                    state = back
                start = end
        return tags, starts.view(bool), impossible.view(bool)

    def lattice(self):
        self.recording = True
        with nogil:
            self._search(0, self.n_words)
        nodes, edges = np.empty(self.n_states, dtype=NODE), np.empty(self.edges.size(), dtype=EDGE)
        cdef Node[::1] node_view = nodes
        cdef Edge[::1] edge_view = edges
        cdef Py_ssize_t n
        cdef State state
        for n in range(self.n_states):
            state = self.states[n]
            node_view[n] = Node(
                state.score, state.back, node_view[state.back].word + 1 if n else -1,
                state.tag, state.previous_tag,
            )
        for n in range(edge_view.shape[0]):
            edge_view[n] = self.edges[n]
        return nodes, edges


cdef inline double log_add(double a, double b) noexcept nogil:
    if a < b:
        a, b = b, a
    return a if b == -INFINITY else a + log1p(exp(b - a))


def forward_backward(const Edge[::1] edges, Py_ssize_t n_nodes):
    forward, backward = np.full(n_nodes, -np.inf), np.full(n_nodes, -np.inf)
    cdef double[::1] alpha = forward, beta = backward
    cdef Py_ssize_t n
    cdef Edge edge
    with nogil:
        alpha[0] = beta[n_nodes - 1] = 0
        for n in range(edges.shape[0]):
            edge = edges[n]
            alpha[edge.target] = log_add(alpha[edge.target], alpha[edge.source] + edge.score)
        for n in range(edges.shape[0] - 1, -1, -1):
            edge = edges[n]
            beta[edge.source] = log_add(beta[edge.source], beta[edge.target] + edge.score)
    return forward, backward
