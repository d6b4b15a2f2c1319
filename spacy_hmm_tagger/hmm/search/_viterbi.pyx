# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The one search behind every order, beam and use: beam Viterbi, then forward-backward."""

import math

import numpy as np

cimport cython
from libc.math cimport INFINITY, exp, log
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport nth_element
from libcpp.vector cimport vector

from spacy_hmm_tagger._arrays cimport BOOL, DOUBLE, INT32, INT64, data_of, first_byte, new_array
from spacy_hmm_tagger._hash_index cimport home, prefetch, probe
from spacy_hmm_tagger.hmm.search._scores cimport Block, Candidate, Entry, Scores, Tables
from spacy_hmm_tagger.hmm.search._steps cimport (
    UNITS, History, State, history_of, state_of, step_score
)

# A probability of 0 costs this much. The best path then has the fewest impossible steps.
cdef double ZERO = -1e6
LOG_ZERO = ZERO
TERM_UNIT = 1.0 / <int>UNITS

cdef enum:  # numbers of words, for prefetching
    AHEAD = 6
    STRETCH = 256
    LARGE_BATCH = 4096

# All pairs of 70 tags. Unlimited, 1,000 tags would take seconds for each impossible word.
cdef int64_t SECOND_TRY_STATES = 5000
cdef size_t MOST_KEPT_SHARES = 1_000_000  # any more are worked out twice, to bound the memory
cdef double LEAST_DOUBT = 0.05  # in rough posteriors, a less likely state has only its best source

NODE = np.dtype([("score", "f8"), ("back", "i4"), ("tag", "i4"), ("word", "i8")])
EDGE = np.dtype([("score", "f8"), ("source", "i4"), ("target", "i4")])


cdef struct Span:
    int32_t first, last


cdef struct Step:  # to a state from which a path leads to the end
    int32_t target, column
    Span sources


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
    cdef tuple owners
    cdef const Entry* entries
    cdef const Candidate* candidates
    cdef Py_ssize_t n_words
    cdef const int32_t* words
    cdef const int32_t* given  # NULL if no tag is
    cdef const int8_t* starts
    cdef const float* bonus
    cdef vector[int32_t] pairs  # the row of each word together with the one before, or -1
    cdef double margin
    cdef int64_t limit
    # The survivors of each word in turn, with boundaries between them. Those from `n_states`
    # to `n_fresh` are the next word's, not yet pruned, and `top` is their best score.
    cdef vector[State] states
    cdef int32_t n_states, n_fresh
    cdef double top
    cdef vector[int32_t] columns  # the first state of each word of the sentence, and the end
    cdef bint scores_every_step  # also those that all paths share
    # By state: the log of all paths' sum over the best path's score, and its probability.
    cdef vector[double] surplus, posterior
    cdef vector[Step] steps  # the last one first
    cdef vector[uint8_t] leads_to_end  # by state
    cdef object tag_array, value_array  # the posteriors of word after word, and room for more
    cdef int64_t* item_tags
    cdef double* item_values
    cdef Py_ssize_t n_items, item_room
    cdef vector[int32_t] item_of_tag  # among the word's candidates, or left from another word
    cdef vector[double] shares  # of the sources of each state that has several

    def __init__(self, table, beam, words, starts, bonus, given):
        entries, candidates, self.scores = table.entries, table.candidates, table.model.scores
        self.tables = self.scores.tables
        self.margin = INFINITY if beam.threshold is None else math.log(beam.threshold)
        self.limit = min(beam.limit or 2**31, 2**31)
        self.owners = entries, candidates, words, starts, bonus, given
        self.entries = <Entry*>data_of(entries, sizeof(Entry) * len(entries))
        self.candidates = <Candidate*>data_of(candidates, sizeof(Candidate) * len(candidates))
        self.n_words = len(words)
        self.words = <int32_t*>data_of(words, 4 * self.n_words)
        self.starts = <int8_t*>data_of(starts, self.n_words)
        self.bonus = <float*>data_of(bonus, 4 * self.n_words)
        if given is not None:
            self.given = <int32_t*>data_of(given, 4 * self.n_words)
        self.pairs.assign(self.n_words, -1)
        self.states.resize(128)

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
                (left.size + right.size > 2) | self.scores_every_step
                | (self.starts[word - 1] >= 0) | (self.starts[word] == 0)
            )
            prefetch(&self.entries[self.words[min(word + STRETCH, self.n_words - 1)]].word)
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
        cdef Py_ssize_t n, term, n_words = self.n_words
        cdef const Entry* entry = &self.entries[self.words[min(word + AHEAD, n_words - 1)]]
        cdef int64_t row, line = self.tables.line
        for n in range(3):  # not `entry.size`, or the processor would misjudge where the loop ends
            row = self.candidates[entry.first + min(n, entry.size - 1)].word_row
            for term in range(4):
                prefetch(self.tables.by_word + (4 * row + term) * line)
        if word % STRETCH == 0:
            self._find_pairs(word, min(word + STRETCH, n_words))

    cdef inline int _reserve(self, size_t more) except -1 nogil:
        if self.n_fresh + more > self.states.size():
            if self.n_fresh + more >= 1 << 30:
                with gil:
                    raise MemoryError("The trellis is too large. Set a beam or mark sentences.")
            self.states.resize(2 * (self.n_fresh + more))
        return 0

    cdef inline int _extend(self, int32_t first, int32_t last, const Candidate* candidates,
                            int size, int32_t pair, bint merge) except -1 nogil:
        """From the states `first` to `last` to each candidate.

        Paths meet in one state where they agree in their last two tags, or with `merge` in the
        last one. States with the same tag stand together, as a group whose paths meet.
        """
        cdef int32_t at, n_groups = 1
        if not merge:
            for at in range(first + 1, last):
                n_groups += self.states[at].tag != self.states[at - 1].tag
        self._reserve(<size_t>size * n_groups)

        cdef const Tables* tables = &self.tables
        cdef State* states = self.states.data()
        cdef State* group = states + self.n_fresh - 1
        cdef State* target
        cdef const Candidate* candidate
        cdef History history
        cdef double so_far, step, top = self.top
        cdef bint opens_group
        for at in range(first, last):
            opens_group = at == first or (states[at].tag != states[at - 1].tag and not merge)
            group += opens_group
            history, so_far = history_of(tables, states, at, pair), states[at].score
            target, candidate = group, candidates
            while candidate != candidates + size:
                step = step_score(tables, &history, candidate) + so_far
                if opens_group or step > target.score:
                    target[0] = state_of(step, at, candidate)
                target.has_rivals = not opens_group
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
        if self.given == NULL or self.given[word] < 0:
            return options
        spare[0] = Candidate(0, 0, 0, self.given[word])
        for n in range(size[0]):
            if options[n].tag == spare.tag and options[n].score > ZERO / 2:
                spare[0] = options[n]
        size[0] = 1
        return spare

    cdef int _fill_trellis(self, Py_ssize_t start, Py_ssize_t end, double margin) except -1 nogil:
        """Viterbi's recursion, from boundary to boundary. The last state ends the best path."""
        cdef int32_t first = 0, last = 1
        cdef int size
        cdef Py_ssize_t word
        cdef Candidate spare
        cdef const Candidate* options
        cdef double score
        cdef bint merge = not self.tables.second_order, may_start
        cdef bint may_skip = not (self.scores_every_step or self.tables.has_zeros)
        self.states[0] = State(0, -1, 0, 0, self.tables.boundary, False)
        self.n_states, self.n_fresh, self.top = 1, 1, -INFINITY
        self.columns.resize(end - start + 1)
        for word in range(start, end):
            if self.tables.lexical:
                self._look_ahead(word)
            may_start = word == start or self.starts[word] == 0
            options = self._options(word, False, &size, &spare)
            if (size == 1) & (last - first == 1) & may_skip & (not may_start):
                # All paths share this step, so its score cannot matter.
                self._reserve(1)
                score = self.states[first].score + options.score
                self.states[last] = state_of(score, first, options)
                self.columns[word - start] = last
                first, last, self.n_states, self.n_fresh = last, last + 1, last + 1, last + 1
                continue
            if word > start:
                if may_start:
                    self._end_sentence(first, last, self.bonus[word])
                self._extend(first, last, options, size, self.pairs[word], merge)
            first = self.columns[word - start] = self.n_states
            if may_start:
                options = self._options(word, True, &size, &spare)
                self._extend(first - 1, first, options, size, -1, merge)
            self._prune(margin)
            last = self.n_states
        self._end_sentence(first, last, 0)
        self.columns[end - start] = self.n_states
        return 0

    cdef int _search(self, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
        cdef int64_t limit = self.limit
        self._fill_trellis(start, end, self.margin)
        if self.states[self.n_states - 1].score < ZERO / 2 and self.margin < -ZERO / 2:
            self.limit = min(limit, SECOND_TRY_STATES)
            self._fill_trellis(start, end, -ZERO / 2)  # the beam may have cut off the only path
            self.limit = limit
        return 0

    # Forward-backward. It runs over the states that Viterbi kept, and has work to do only where
    # several of them lead to one.

    cdef inline Span _sources(self, int32_t target, Py_ssize_t column) noexcept nogil:
        """The states with a step to this one."""
        cdef const State* states = self.states.data()
        cdef int32_t back = states[target].back, boundary = self.tables.boundary
        cdef Span span = Span(back, back + 1)
        cdef bint merge = not self.tables.second_order
        if states[target].tag == boundary:
            return Span(self.columns[column], target)
        if states[back].tag == boundary:
            return span
        while span.first > self.columns[column - 1] and (
            merge or states[span.first - 1].tag == states[back].tag
        ):
            span.first -= 1
        while span.last < self.columns[column] and states[span.last].tag != boundary and (
            merge or states[span.last].tag == states[back].tag
        ):
            span.last += 1
        return span

    cdef inline double _context_score(self, int32_t source, int32_t target,
                                      Py_ssize_t word) noexcept nogil:
        """A step's score without the emission, which all steps to the target share."""
        cdef const State* state = &self.states[target]
        cdef int32_t pair = -1 if state.tag == self.tables.boundary else self.pairs[word]
        cdef History history = history_of(&self.tables, self.states.data(), source, pair)
        cdef Candidate candidate = Candidate(0, state.word_row, state.shape_row, state.tag)
        return step_score(&self.tables, &history, &candidate)

    cdef double _share_out(self, Step step, Py_ssize_t start, size_t place) except? -1 nogil:
        """Put each P(source | target) in `shares`, from `place` on. Returns the surplus."""
        cdef Span sources = step.sources
        cdef int32_t at, size = sources.last - sources.first
        cdef double best = -INFINITY, top = -INFINITY, total = 0, score
        if self.shares.size() < place + size:
            self.shares.resize(2 * (place + size))
        cdef double* shares = &self.shares[place]
        for at in range(sources.first, sources.last):
            score = self._context_score(at, step.target, start + step.column)
            score += self.states[at].score
            shares[at - sources.first] = score + self.surplus[at]
            best, top = max(best, score), max(top, score + self.surplus[at])
        for at in range(size):
            shares[at] = 1 if shares[at] == top else exp(shares[at] - top)
            total += shares[at]
        for at in range(size):
            shares[at] /= total
        return top + log(total) - best

    cdef int _find_steps(self, Py_ssize_t n_words) except -1 nogil:
        cdef int32_t at, source, column = n_words - 1
        cdef Span sources
        self.steps.clear()
        self.leads_to_end.assign(self.n_states, False)
        cdef uint8_t* leads_to_end = self.leads_to_end.data()
        cdef const int32_t* columns = self.columns.data()
        leads_to_end[self.n_states - 1] = True
        for at in range(self.n_states - 1, 0, -1):
            column -= at < columns[column]
            if leads_to_end[at]:
                sources = self._sources(at, column)
                self.steps.push_back(Step(at, column, sources))
                leads_to_end[sources.first] = leads_to_end[sources.last - 1] = True
                for source in range(sources.first + 1, sources.last - 1):
                    leads_to_end[source] = True
        return 0

    cdef int _forward_backward(self, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
        cdef Py_ssize_t n
        cdef int32_t source, size
        cdef size_t used = 0, place
        cdef Step step
        self._find_steps(end - start)
        self.surplus.assign(self.n_states, 0)
        self.posterior.assign(self.n_states, 0)
        cdef double* surplus = self.surplus.data()
        cdef double* posterior = self.posterior.data()
        for n in range(<Py_ssize_t>self.steps.size() - 1, -1, -1):
            step = self.steps[n]
            size = step.sources.last - step.sources.first
            surplus[step.target] = surplus[step.sources.first]
            if size > 1:
                surplus[step.target] = self._share_out(step, start, min(used, MOST_KEPT_SHARES))
                used += size
        posterior[self.n_states - 1] = 1
        for step in self.steps:
            size = step.sources.last - step.sources.first
            if size == 1:
                posterior[step.sources.first] += posterior[step.target]
                continue
            used -= size
            place = min(used, MOST_KEPT_SHARES)
            if used + size > MOST_KEPT_SHARES:
                self._share_out(step, start, place)
            for source in range(size):
                posterior[step.sources.first + source] += (
                    posterior[step.target] * self.shares[place + source]
                )
        return 0

    cdef int _trace_doubt(self, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
        """Rough posteriors in one pass. A state's sources share it as their best paths score."""
        cdef int32_t at, source, column = end - start - 1
        cdef Span sources
        cdef const State* states = self.states.data()
        cdef const int32_t* columns = self.columns.data()
        self.surplus.resize(max(self.surplus.size(), <size_t>self.n_states))  # all 0
        self.posterior.assign(self.n_states, 0)
        cdef double* posterior = self.posterior.data()
        posterior[self.n_states - 1] = 1
        for at in range(self.n_states - 1, 0, -1):
            column -= at < columns[column]
            if not (states[at].has_rivals & (posterior[at] > LEAST_DOUBT)):
                posterior[states[at].back] += posterior[at]
                continue
            sources = self._sources(at, column)
            self._share_out(Step(at, column, sources), start, 0)
            for source in range(sources.first, sources.last):
                posterior[source] += posterior[at] * self.shares[source - sources.first]
        return 0

    cdef _make_item_room(self, Py_ssize_t room):
        tags, values = new_array(room, INT64), new_array(room, DOUBLE)
        if self.n_items:
            memcpy(first_byte(tags), self.item_tags, 8 * self.n_items)
            memcpy(first_byte(values), self.item_values, 8 * self.n_items)
        self.tag_array, self.value_array, self.item_room = tags, values, room
        self.item_tags, self.item_values = <int64_t*>first_byte(tags), <double*>first_byte(values)

    cdef int _add_posteriors(self, Py_ssize_t word, Py_ssize_t column,
                             bint initial) except -1 nogil:
        """For all of the word's candidates, also the pruned ones."""
        cdef Candidate spare
        cdef int size, item
        cdef int32_t at, tag
        cdef const Candidate* options = self._options(word, initial, &size, &spare)
        if self.n_items + self.tables.boundary > self.item_room:
            with gil:
                self._make_item_room(2 * self.item_room)
        cdef int64_t* tags = &self.item_tags[self.n_items]
        cdef double* values = &self.item_values[self.n_items]
        for item in range(size):
            tags[item], values[item] = options[item].tag, 0
            self.item_of_tag[options[item].tag] = item
        for at in range(self.columns[column], self.columns[column + 1]):
            tag = self.states[at].tag
            item = self.item_of_tag[tag]
            if item >= size or tags[item] != tag:  # on a path with other sentence boundaries
                if self.posterior[at] == 0 or tag == self.tables.boundary:
                    continue
                item = self.item_of_tag[tag] = size
                tags[item], values[item] = tag, 0
                size += 1
            values[item] = min(values[item] + self.posterior[at], 1)
        self.n_items += size
        return 0

    def viterbi(self, bint posteriors, bint rough=False, double sure=INFINITY):
        cdef Py_ssize_t start = 0, end, word, n_words = self.n_words
        best_tags, starts = new_array(n_words, INT32), new_array(n_words, BOOL)
        cdef int32_t* tag_of = <int32_t*>data_of(best_tags, 4 * n_words)
        cdef uint8_t* is_start = <uint8_t*>data_of(starts, n_words)
        cdef int64_t* offset_of = NULL
        if posteriors:
            offsets = new_array(n_words + 1, INT64)
            offset_of = <int64_t*>first_byte(offsets)
            offset_of[0] = 0
            self.item_of_tag.resize(self.tables.boundary + 1)
            self._make_item_room(n_words + self.tables.boundary)
        cdef vector[int64_t] impossible
        cdef vector[int32_t] path  # the state of each word of the sentence
        cdef const State* state
        cdef const State* back
        cdef const Entry* entry
        cdef bint is_open_mark
        with nogil:
            if n_words >= LARGE_BATCH:
                self.scores.fetch_busy_tables()
            while start < n_words:
                end = start + 1
                while end < n_words and self.starts[end] != 1:
                    end += 1
                self._search(start, end)
                state, word = &self.states[self.n_states - 1], end - 1
                path.resize(end - start)
                while state.back >= 0:
                    back = &self.states[state.back]
                    if state.score - back.score < ZERO / 2:
                        impossible.push_back(word)
                    if state.tag != self.tables.boundary:
                        tag_of[word], path[word - start] = state.tag, state - self.states.data()
                        is_start[word] = back.tag == self.tables.boundary
                        word -= 1
                    state = back
                if posteriors:
                    if rough:
                        self._trace_doubt(start, end)
                    else:
                        self._forward_backward(start, end)
                    for word in range(start, end):
                        entry = &self.entries[self.words[word]]
                        is_open_mark = entry.is_mark & (entry.size > 1)
                        if (self.posterior[path[word - start]] < sure) | is_open_mark:
                            self._add_posteriors(word, word - start, is_start[word])
                        offset_of[word + 1] = self.n_items
                start = end
        found = None
        if posteriors:
            found = offsets, self.tag_array[: self.n_items], self.value_array[: self.n_items]
        return best_tags, starts, sorted(set(impossible)) if impossible.size() else [], found

    def lattice(self):
        self.scores_every_step = True
        posteriors = self.viterbi(True)[3]
        cdef Node[::1] nodes = np.empty(self.n_states, dtype=NODE)
        cdef vector[Edge] edges
        cdef Py_ssize_t word, n
        cdef int32_t at, source
        cdef State state
        cdef Span sources
        cdef double emission, score
        nodes[0] = Node(0, -1, self.tables.boundary, -1)
        for word in range(self.n_words):
            for at in range(self.columns[word], self.columns[word + 1]):
                state, sources = self.states[at], self._sources(at, word)
                nodes[at] = Node(state.score, state.back, state.tag, nodes[state.back].word + 1)
                emission = state.score - self.states[state.back].score
                emission -= self._context_score(state.back, at, word)
                for source in range(sources.first, sources.last):
                    score = emission + self._context_score(source, at, word)
                    edges.push_back(Edge(score, source, at))
        cdef Edge[::1] edge_array = np.empty(edges.size(), dtype=EDGE)
        for n in range(edge_array.shape[0]):
            edge_array[n] = edges[n]
        total = self.states[self.n_states - 1].score + self.surplus[self.n_states - 1]
        return nodes.base, edge_array.base, total, posteriors
