# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The one search behind every order, beam and use: beam Viterbi over log scores."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, exp, log1p
from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t
from libcpp.algorithm cimport nth_element, sort
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport home, prefetch, probe
from spacy_hmm_tagger.hmm.search._scores cimport (
    AFTER, BEFORE, SECOND_AFTER, SECOND_BEFORE, Block, Candidate, Entry, Scores, Tables, cell
)

# A probability of 0 costs this much. The best path then has the fewest impossible steps.
cdef double ZERO = -1e6
LOG_ZERO = ZERO
# The lexical terms are 8-bit multiples of this, so that more of them fit in the cache.
cdef double UNIT = 1.0 / 32
TERM_UNIT = UNIT

cdef enum:  # numbers of words, for prefetching
    AHEAD = 6
    STRETCH = 256
    LARGE_BATCH = 4096

# All pairs of 70 tags. Unlimited, 1,000 tags would take seconds for each impossible word.
cdef int64_t SECOND_TRY_STATES = 5000

NODE = np.dtype([("score", "f8"), ("back", "i4"), ("tag", "i4"), ("word", "i8")])
EDGE = np.dtype([("score", "f8"), ("source", "i4"), ("target", "i4")])


cdef struct State:  # at order 2, the tag before is that of the state `back`
    double score
    int32_t back, tag, word_row


cdef struct Node:
    double score
    int32_t back, tag
    int64_t word


cdef struct Edge:
    double score
    int32_t source, target


@cython.final
cdef class Search:
    cdef Scores scores
    cdef Tables tables
    cdef const Entry[::1] entries
    cdef const Candidate[::1] candidates
    cdef const int32_t[::1] words, given
    cdef const int8_t[::1] starts
    cdef vector[int32_t] pairs  # the row of each word together with the one before, or -1
    cdef double margin
    cdef int64_t limit
    # The survivors of each word in turn, with boundaries between them. Those from `n_states`
    # to `n_fresh` are the next word's, not yet pruned, and `top` is their best score.
    cdef vector[State] states
    cdef int32_t n_states, n_fresh
    cdef double top
    cdef bint recording
    cdef vector[Edge] edges
    cdef size_t n_edges  # those whose targets have been pruned

    def __init__(self, Scores scores, entries, candidates, words, starts, given,
                 double margin, int64_t limit):
        if not len(words) == len(starts) == len(given) > 0:
            raise ValueError("the search needs words, with a start and a given tag for each")
        self.scores, self.tables, self.margin, self.limit = scores, scores.tables, margin, limit
        self.entries, self.candidates = entries, candidates
        self.words, self.starts, self.given = words, starts, given
        self.pairs.assign(len(words), -1)
        self.states.resize(1024)

    cdef void _find_pairs(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
        """For a stretch of words at once, so that the waits for memory overlap."""
        cdef const Tables* tables = &self.tables
        cdef const Entry* left
        cdef const Entry* right
        cdef uint64_t[STRETCH] keys
        cdef Py_ssize_t[STRETCH] places
        cdef const Block* rows[STRETCH]
        cdef Py_ssize_t word
        cdef int32_t pair
        cdef int n, size = 0
        for word in range(max(first, 1), last):
            left, right = &self.entries[self.words[word - 1]], &self.entries[self.words[word]]
            keys[size], places[size] = <uint64_t>left.word << 32 | <uint64_t>right.word, word
            # Where neither word has a choice, the pair cannot change a tag.
            size += ((left.word | right.word) >= 0) & (self.starts[word] != 1) & (
                (left.size + right.size > 2) | self.recording
                | (self.starts[word - 1] >= 0) | (self.starts[word] == 0)
            )
            prefetch(&self.candidates[right.first])
            prefetch(&self.candidates[right.first + right.size - 1])
        for n in range(size):
            prefetch(tables.pair_slots + home(tables.pair_mask, keys[n]))
        for n in range(size):
            pair = probe(tables.pair_slots, tables.pair_mask, keys[n]).number
            self.pairs[places[n]] = pair
            rows[n] = tables.pair_blocks + 2 * tables.width * max(pair, 0)
            prefetch(rows[n])
            prefetch(rows[n] + tables.width)
        for n in range(size):
            prefetch(tables.pair_values + rows[n].default)

    cdef inline void _look_ahead(self, Py_ssize_t word) noexcept nogil:
        cdef Py_ssize_t term, n_words = self.words.shape[0]
        cdef const Entry* entry = &self.entries[self.words[min(word + AHEAD, n_words - 1)]]
        cdef const Candidate* candidate = &self.candidates[entry.first]
        cdef const Candidate* end = candidate + entry.size
        cdef int64_t line = self.tables.line
        while candidate != end:
            for term in range(4):
                prefetch(self.tables.by_word + (4 * <int64_t>candidate.word_row + term) * line)
            prefetch(self.tables.by_shape + candidate.shape_row * line)
            candidate += 1
        if word % STRETCH == 0:
            self._find_pairs(word, min(word + STRETCH, n_words))

    cdef inline int _pair_term(self, int32_t pair, int side, int64_t tag) noexcept nogil:
        cdef const Block* row = self.tables.pair_blocks + (2 * pair + side) * self.tables.width
        return self.tables.pair_values[cell(row, tag)]

    cdef inline int _reserve(self, size_t more) except -1 nogil:
        if self.n_fresh + more > self.states.size():
            if self.n_fresh + more >= 1 << 30:
                with gil:
                    raise MemoryError("The trellis is too large. Set a beam or mark sentences.")
            self.states.resize(2 * (self.n_fresh + more))
        return 0

    cdef int _extend(self, int32_t first, int32_t last, const Candidate* candidates, int size,
                     int32_t pair, bint merge) except -1 nogil:
        """From the states `first` to `last` to each candidate.

        Paths meet in one state where they agree in their last two tags, or with `merge` in the
        last one. States with the same tag stand together, as a group whose paths meet.
        """
        cdef const Tables* tables = &self.tables
        cdef int32_t at, n_groups = 1, group = -1, previous = -1, older, older_row
        if not merge:
            for at in range(first + 1, last):
                n_groups += self.states[at].tag != self.states[at - 1].tag
        self._reserve(<size_t>size * n_groups)

        cdef State* states = self.states.data()
        cdef State* target
        cdef const Candidate* candidate
        cdef const double* bigrams
        cdef const Block* trigrams
        cdef const int8_t* after = NULL
        cdef const int8_t* second_after = NULL
        cdef const int8_t* own
        cdef int64_t tag, line = tables.line, n_tags = tables.boundary + 1
        cdef double so_far, step, top = self.top
        cdef int terms, shared = 0
        cdef bint opens_group
        for at in range(first, last):
            opens_group = at == first or (states[at].tag != previous and not merge)
            group += opens_group
            previous, so_far = states[at].tag, states[at].score
            older, older_row = previous, 0  # nothing is seen across a boundary
            if previous != tables.boundary:
                older, older_row = states[states[at].back].tag, states[states[at].back].word_row
            bigrams = tables.bigrams + previous * n_tags
            trigrams = tables.trigram_blocks
            trigrams += tables.width * tables.trigram_rows[older * n_tags + previous]
            if tables.lexical:
                after = tables.by_word + (4 * <int64_t>states[at].word_row + AFTER) * line
                second_after = tables.by_word + (4 * <int64_t>older_row + SECOND_AFTER) * line
                shared = self._pair_term(pair, AFTER, previous) if pair >= 0 else 0

            # Below order 2, all that depends on `older` is 0.
            target, candidate = states + self.n_fresh + group, candidates
            while candidate != candidates + size:
                tag = candidate.tag
                step = candidate.score + bigrams[tag] + tables.trigram_values[cell(trigrams, tag)]
                if after != NULL:
                    own = tables.by_word + 4 * line * candidate.word_row
                    terms = shared + after[tag] + second_after[tag]
                    terms += own[BEFORE * line + previous] + own[SECOND_BEFORE * line + older]
                    terms += tables.by_shape[candidate.shape_row * line + previous]
                    if pair >= 0:
                        terms += self._pair_term(pair, BEFORE, tag)
                    step += UNIT * terms
                if self.recording:
                    self.edges.push_back(Edge(step, at, target - states))
                step += so_far
                if opens_group or step > target.score:
                    target[0] = State(step, at, tag, candidate.word_row)
                top = step if step > top else top
                target += n_groups
                candidate += 1
        self.n_fresh, self.top = self.n_fresh + size * n_groups, top
        return 0

    cdef inline int _prune(self, double margin) except -1 nogil:
        """Keep the fresh states that are within the beam."""
        cdef double floor = self.top - margin
        floor += 1e-12 * min(floor, -floor, -1000)  # one right at the threshold stays
        cdef State* states = self.states.data()
        cdef int32_t at, kept = self.n_states
        cdef bint is_kept
        if self.n_fresh - kept > self.limit:
            self._apply_limit()
        if self.recording:
            self._prune_edges(floor)
        for at in range(self.n_states, self.n_fresh):
            is_kept = states[at].score > floor
            states[kept] = states[at]
            kept += is_kept
        self.n_states, self.n_fresh, self.top = kept, kept, -INFINITY
        return 0

    cdef int _apply_limit(self) except -1 nogil:
        cdef vector[double] costs
        cdef int32_t at
        for at in range(self.n_states, self.n_fresh):
            costs.push_back(-self.states[at].score)
        nth_element(costs.begin(), costs.begin() + self.limit - 1, costs.end())
        cdef double lowest = -costs[self.limit - 1]
        cdef int64_t ties = self.limit  # how many states with the lowest score have room
        for at in range(self.n_states, self.n_fresh):
            ties -= self.states[at].score > lowest
        for at in range(self.n_states, self.n_fresh):
            ties -= self.states[at].score == lowest
            if self.states[at].score < lowest or (self.states[at].score == lowest and ties < 0):
                self.states[at].score = -INFINITY
        return 0

    cdef int _prune_edges(self, double floor) except -1 nogil:
        """Drop those into pruned states. The others get their targets' new places, in order."""
        cdef size_t n, kept = self.n_edges
        cdef int32_t at, place = self.n_states
        cdef vector[int32_t] places
        for at in range(self.n_states, self.n_fresh):
            places.push_back(place if self.states[at].score > floor else -1)
            place += places.back() >= 0
        for n in range(self.n_edges, self.edges.size()):
            self.edges[kept] = self.edges[n]
            self.edges[kept].target = places[self.edges[n].target - self.n_states]
            kept += self.edges[kept].target >= 0
        self.edges.resize(kept)
        sort(self.edges.begin() + self.n_edges, self.edges.end(), comes_first)
        self.n_edges = kept
        return 0

    cdef int _end_sentence(self, int32_t first, int32_t last, double bonus) except -1 nogil:
        cdef Candidate boundary = Candidate(bonus, 0, 0, self.tables.boundary)
        self._extend(first, last, &boundary, 1, -1, True)
        return self._prune(1)

    cdef inline const Candidate* _options(self, Py_ssize_t word, bint initial, int* size,
                                          Candidate* spare) noexcept nogil:
        cdef const Entry* entry = &self.entries[self.words[word]]
        cdef const Candidate* options = &self.candidates[0]
        cdef int n
        options += entry.initial_first if initial else entry.first
        size[0] = entry.initial_size if initial else entry.size
        if self.given[word] < 0:
            return options
        spare[0] = Candidate(0, 0, 0, self.given[word])
        for n in range(size[0]):
            if options[n].tag == spare.tag and options[n].score > ZERO / 2:
                spare[0] = options[n]
        size[0] = 1
        return spare

    cdef int _run(self, Py_ssize_t start, Py_ssize_t end, double margin) except -1 nogil:
        """Fill the trellis from boundary to boundary. The last state ends the best path."""
        cdef int32_t first = 0, last = 1
        cdef int size
        cdef Py_ssize_t word
        cdef Candidate spare
        cdef const Candidate* options
        cdef double score
        cdef bint merge = not self.tables.second_order, may_start
        cdef bint may_skip = not (self.recording or self.tables.has_zeros)
        self.states[0] = State(0, -1, self.tables.boundary, 0)
        self.n_states, self.n_fresh, self.top, self.n_edges = 1, 1, -INFINITY, 0
        self.edges.clear()
        for word in range(start, end):
            if self.tables.lexical:
                self._look_ahead(word)
            may_start = word == start or self.starts[word] == 0
            options = self._options(word, False, &size, &spare)
            if (size == 1) & (last - first == 1) & may_skip & (not may_start):
                # All paths share this step, so its score cannot matter.
                self._reserve(1)
                score = self.states[first].score + options.score
                self.states[last] = State(score, first, options.tag, options.word_row)
                first, last, self.n_states, self.n_fresh = last, last + 1, last + 1, last + 1
                continue
            if word > start:
                if may_start:
                    score = self.entries[self.words[word - 1]].end_odds
                    score += self.entries[self.words[word]].start_odds
                    self._end_sentence(first, last, self.tables.odds_weight * score)
                self._extend(first, last, options, size, self.pairs[word], merge)
            first = self.n_states
            if may_start:
                options = self._options(word, True, &size, &spare)
                self._extend(first - 1, first, options, size, -1, merge)
            self._prune(margin)
            last = self.n_states
        return self._end_sentence(first, last, 0)

    cdef int _search(self, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
        cdef int64_t limit = self.limit
        self._run(start, end, self.margin)
        if self.states[self.n_states - 1].score < ZERO / 2 and self.margin < -ZERO / 2:
            self.limit = min(limit, SECOND_TRY_STATES)
            self._run(start, end, -ZERO / 2)  # the threshold may have cut off the only path
            self.limit = limit
        return 0

    def best_path(self):
        cdef Py_ssize_t start = 0, end, word, n_words = self.words.shape[0]
        tags = np.empty(n_words, dtype=np.int32)
        starts, impossible = np.zeros((2, n_words), dtype=np.int8)
        cdef int32_t[::1] tag_of = tags
        cdef int8_t[::1] is_start = starts, is_impossible = impossible
        cdef const State* state
        cdef const State* back
        with nogil:
            if n_words >= LARGE_BATCH:
                self.scores.fetch_busy_tables()
            while start < n_words:
                end = start + 1
                while end < n_words and self.starts[end] != 1:
                    end += 1
                self._search(start, end)
                state, word = &self.states[self.n_states - 1], end - 1
                while state.back >= 0:
                    back = &self.states[state.back]
                    is_impossible[word] |= state.score - back.score < ZERO / 2
                    if state.tag != self.tables.boundary:
                        tag_of[word] = state.tag
                        is_start[word] = back.tag == self.tables.boundary
                        word -= 1
                    state = back
                start = end
        return tags, starts.view(bool), impossible.view(bool)

    def lattice(self):
        self.recording = True
        with nogil:
            self._search(0, self.words.shape[0])
        nodes, edges = np.empty(self.n_states, dtype=NODE), np.empty(self.n_edges, dtype=EDGE)
        cdef Node[::1] node_view = nodes
        cdef Edge[::1] edge_view = edges
        cdef Py_ssize_t n
        cdef State state
        for n in range(self.n_states):
            state = self.states[n]
            node_view[n] = Node(
                state.score, state.back, state.tag, node_view[state.back].word + 1 if n else -1
            )
        for n in range(edge_view.shape[0]):
            edge_view[n] = self.edges[n]
        return nodes, edges


cdef inline bint comes_first(const Edge& a, const Edge& b) noexcept nogil:
    return a.target < b.target or (a.target == b.target and a.source < b.source)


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
