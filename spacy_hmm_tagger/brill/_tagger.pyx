# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, auto_pickle=False
"""Applies a rule list without visiting the rules that cannot fire.

Rules are bits, sorted by their old tag. A token's tag picks a few blocks of 64, and masks for its
word and its neighbours' words and tags leave the few rules that are worth checking. Those that
match go on an agenda in the order of the list; a change adds what it makes possible.
"""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from spacy_hmm_tagger._arrays cimport data_of, gather

from ._text cimport (
    ANY, BOUNDARY, REACH, TAG, Place, Slot, Text, Window, checked_slot, holds, locate, window_of,
)

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static int lowest_bit(unsigned __int64 bits) {
        unsigned long index;
        if (_BitScanForward(&index, (unsigned long)bits)) return index;
        _BitScanForward(&index, (unsigned long)(bits >> 32));
        return index + 32;
    }
    #else
    #define lowest_bit __builtin_ctzll
    #endif
    """
    int lowest_bit(uint64_t bits) noexcept nogil

cdef struct Condition:
    Slot slot
    int32_t value

cdef struct Rule:
    int32_t old_tag
    int32_t new_tag
    int32_t first_condition
    int32_t end_condition
    int reach

# For one block of rules, those that allow a word or tag to the left, here and to the right,
# and those whose first other condition on words, or on tags, it meets.
cdef struct Masks:
    uint64_t left
    uint64_t here
    uint64_t right
    uint64_t far

# Minus the rule and minus the position, since the queue gives its largest item first.
ctypedef pair[int32_t, int32_t] Match


cdef inline bint has_more_than_four(uint64_t bits) noexcept nogil:
    for _ in range(4):
        bits &= bits - 1
    return bits != 0


cdef class RuleIndex:
    """Not for two threads at once. Profile 0 and the last tag stand for the boundary."""

    cdef:
        vector[Rule] rules
        vector[Condition] conditions
        vector[int32_t] rule_of_bit
        vector[pair[int32_t, int32_t]] blocks_of_tag
        pair[int32_t, int32_t] any_tag_blocks
        vector[int] block_reaches
        vector[Masks] tag_masks, word_masks
        vector[int32_t] cells, facts, profile_of_row
        vector[uint8_t] ends_clause
        Py_ssize_t n_tags, n_blocks
        int reach
        bint immediate

        Text text
        vector[int32_t] tags
        vector[Place] places
        priority_queue[Match] agenda

    def __init__(self, rules, int n_tags, bint immediate):
        self.n_tags, self.immediate = n_tags, immediate
        for old_tag, new_tag, conditions in rules:
            if not (ANY <= old_tag < n_tags and 0 <= new_tag < n_tags):
                raise ValueError("a rule has a tag outside the tagset")
            self.add_rule(old_tag, new_tag, conditions)
        self.rule_of_bit = sorted(range(len(rules)), key=[rule[0] for rule in rules].__getitem__)
        self.n_blocks = (len(rules) + 63) // 64
        self.index_tags()
        self.cells.push_back(0)
        self.add_profile([BOUNDARY], b"\0" * len(rules), False)

    cdef add_rule(self, int old_tag, int new_tag, conditions):
        cdef Rule rule = Rule(old_tag, new_tag, self.conditions.size(), 0, 0)
        cdef Slot slot
        cdef int reach
        for column, first, last, value in conditions:
            slot = checked_slot(column, first, last, 1)
            self.conditions.push_back(Condition(slot, value))
            reach = min(<int>REACH, max(abs(slot.first), abs(slot.last)))
            rule.reach = max(rule.reach, reach)
            if slot.column == TAG:
                self.reach = max(self.reach, reach)
        rule.end_condition = self.conditions.size()
        self.rules.push_back(rule)

    cdef index_tags(self):
        cdef Py_ssize_t bit, tag
        cdef Rule rule
        cdef Masks* masks
        cdef vector[int32_t] value = [0]
        cdef pair[int32_t, int32_t]* blocks
        # Tag n_tags is any tag that no rule knows, and n_tags + 1 the boundary.
        self.block_reaches.resize(self.n_blocks)
        self.blocks_of_tag.resize(self.n_tags + 1)
        self.tag_masks.resize((self.n_tags + 2) * self.n_blocks)
        for bit in range(<Py_ssize_t>self.rules.size()):
            rule = self.rules[self.rule_of_bit[bit]]
            self.block_reaches[bit // 64] = max(self.block_reaches[bit // 64], rule.reach)
            blocks = &self.any_tag_blocks
            if rule.old_tag != ANY:
                blocks = &self.blocks_of_tag[rule.old_tag]
            if blocks.second == 0:
                blocks.first = bit // 64
            blocks.second = bit // 64 + 1
            for tag in range(self.n_tags + 2):
                value[0] = tag if tag <= self.n_tags else BOUNDARY
                masks = &self.tag_masks[tag * self.n_blocks + bit // 64]
                here = rule.old_tag in (ANY, tag) and tag != rule.new_tag
                self.set_bits(masks, bit, TAG, value, here)

    def add_profile(self, vector[int32_t] facts, const uint8_t[::1] allowed, bint ends_clause):
        """Number a kind of word, given its facts and which of the rules may change it."""
        cdef Py_ssize_t bit, profile = self.ends_clause.size()
        if allowed.shape[0] != <Py_ssize_t>self.rules.size():
            raise ValueError("`allowed` needs one item for each rule")
        self.word_masks.resize((profile + 1) * self.n_blocks)
        for bit in range(<Py_ssize_t>self.rules.size()):
            self.set_bits(
                &self.word_masks[profile * self.n_blocks + bit // 64], bit, 0, facts,
                allowed[self.rule_of_bit[bit]],
            )
        self.facts.insert(self.facts.end(), facts.begin(), facts.end())
        self.cells.push_back(self.facts.size())
        self.ends_clause.push_back(ends_clause)
        return profile

    def add_rows(self, list profiles):
        for profile in profiles:
            self.profile_of_row.push_back(profile)

    def profiles_of(self, rows):
        return gather(self.profile_of_row.data(), self.profile_of_row.size(), rows)

    cdef void set_bits(
        self, Masks* masks, Py_ssize_t bit, int column, const vector[int32_t]& values, bint here
    ) noexcept:
        cdef Rule rule = self.rules[self.rule_of_bit[bit]]
        cdef Condition condition
        cdef bint left = True, right = True, far = True, has_far = False, found
        cdef size_t k, v
        for k in range(<size_t>rule.first_condition, <size_t>rule.end_condition):
            condition = self.conditions[k]
            if condition.slot.column != column:
                continue
            found = False
            for v in range(values.size()):
                found |= values[v] == condition.value
            if condition.slot.first == condition.slot.last and abs(condition.slot.first) <= 1:
                left &= found or condition.slot.first != -1
                here &= found or condition.slot.first != 0
                right &= found or condition.slot.first != 1
            elif not has_far and condition.value != BOUNDARY:
                far, has_far = found, True
        masks.left |= <uint64_t>left << (bit % 64)
        masks.here |= <uint64_t>here << (bit % 64)
        masks.right |= <uint64_t>right << (bit % 64)
        masks.far |= <uint64_t>far << (bit % 64)

    @property
    def nbytes(self):
        return self.word_masks.size() * sizeof(Masks) + self.facts.size() * sizeof(int32_t)

    def apply(self, tag_array, profile_array, start_array, fixed_array, bint trace=False):
        """Change `tags`. With `trace`, return each change as (position, rule), in order."""
        cdef Py_ssize_t length = len(tag_array), i
        cdef int32_t* tags = <int32_t*>data_of(tag_array, 4 * length)
        cdef const int32_t* profiles = <int32_t*>data_of(profile_array, 4 * length)
        cdef const uint8_t* starts = <uint8_t*>data_of(start_array, length)
        cdef vector[uint8_t] none_fixed = vector[uint8_t](length if fixed_array is None else 0)
        cdef const uint8_t* fixed = (
            none_fixed.data() if fixed_array is None else <uint8_t*>data_of(fixed_array, length)
        )
        cdef vector[pair[int32_t, int32_t]] changes
        cdef pair[int32_t, int32_t] change
        if length >= 2**31:
            raise ValueError("the text is too long")
        for i in range(length):
            if not 0 < profiles[i] < <Py_ssize_t>self.ends_clause.size():
                raise ValueError("no such profile")
        if length == 0 or self.rules.empty():
            return []
        with nogil:
            self.tags.resize(length)
            self.places.resize(length)
            for i in range(length):
                self.tags[i] = min(<size_t>tags[i], <size_t>self.n_tags)  # negative ones too
            locate(self.places.data(), length, &starts[0], &profiles[0], self.ends_clause.data())
            self.text = Text(
                self.tags.data(), self.places.data(), &profiles[0], self.cells.data(),
                self.facts.data(), 1,
            )
            for i in range(length):
                if not fixed[i]:
                    self.propose(i, 0)
                if not self.agenda.empty() and (i + 1 == length or starts[i + 1]):
                    self.work_off(&fixed[0], changes)
            for change in changes:
                tags[change.first] = self.rules[change.second].new_tag
        return changes if trace else []

    cdef inline int propose(self, Py_ssize_t i, int32_t first_rule) except -1 nogil:
        """Put the rules from `first_rule` on that now match the token on the agenda."""
        cdef pair[int32_t, int32_t] blocks = self.blocks_of_tag[self.tags[i]]
        cdef Py_ssize_t block
        for block in range(self.any_tag_blocks.second):
            self.propose_block(i, block, first_rule)
        for block in range(max(blocks.first, self.any_tag_blocks.second), blocks.second):
            self.propose_block(i, block, first_rule)
        return 0

    cdef inline int propose_block(
        self, Py_ssize_t i, Py_ssize_t block, int32_t first_rule
    ) except -1 nogil:
        cdef const Masks* tag_masks = self.tag_masks.data() + block
        cdef const Masks* word_masks = self.word_masks.data() + block
        cdef Py_ssize_t stride = self.n_blocks, boundary = self.n_tags + 1
        cdef bint has_left = self.places[i].sentence_first < 0
        cdef bint has_right = self.places[i].sentence_last > 0
        cdef int32_t rule
        cdef uint64_t bits = (
            tag_masks[stride * self.tags[i]].here
            & word_masks[stride * self.text.rows[i]].here
            & tag_masks[stride * (self.tags[i - 1] if has_left else boundary)].left
            & word_masks[stride * (self.text.rows[i - 1] if has_left else 0)].left
            & tag_masks[stride * (self.tags[i + 1] if has_right else boundary)].right
            & word_masks[stride * (self.text.rows[i + 1] if has_right else 0)].right
        )
        if has_more_than_four(bits):  # then one look around is cheaper than checking each
            bits &= self.met_nearby(i, block)
        while bits:
            rule = self.rule_of_bit[block * 64 + lowest_bit(bits)]
            bits &= bits - 1
            if rule >= first_rule and self.matches(rule, i):
                self.agenda.push(Match(-rule, -i))
        return 0

    cdef uint64_t met_nearby(self, Py_ssize_t i, Py_ssize_t block) noexcept nogil:
        cdef int reach = self.block_reaches[block]
        cdef Window window = window_of(Slot(TAG, -reach, reach), self.places[i])
        cdef uint64_t by_tags = 0, by_words = 0
        cdef Py_ssize_t j
        for j in range(i + window.first, i + window.last + 1):
            by_tags |= self.tag_masks[self.n_blocks * self.tags[j] + block].far
            by_words |= self.word_masks[self.n_blocks * self.text.rows[j] + block].far
        return by_tags & by_words

    cdef inline bint matches(self, int32_t number, Py_ssize_t i) noexcept nogil:
        cdef const Rule* rule = &self.rules[number]
        cdef int32_t k
        for k in range(rule.first_condition, rule.end_condition):
            if not holds(&self.text, i, self.conditions[k].slot, self.conditions[k].value):
                return False
        return self.tags[i] != rule.new_tag and rule.old_tag in (ANY, self.tags[i])

    cdef int work_off(
        self, const uint8_t* fixed, vector[pair[int32_t, int32_t]]& changes
    ) except -1 nogil:
        cdef int32_t rule, i, done
        cdef size_t first_change, k
        cdef Match match
        while not self.agenda.empty():
            rule = -self.agenda.top().first
            first_change = changes.size()
            while not self.agenda.empty() and self.agenda.top().first == -rule:
                match = self.agenda.top()
                while not self.agenda.empty() and self.agenda.top() == match:
                    self.agenda.pop()
                i = -match.second
                if self.matches(rule, i):
                    changes.push_back(pair[int32_t, int32_t](i, rule))
                    if self.immediate:
                        self.tags[i] = self.rules[rule].new_tag
                        self.propose_around(i, i + 1, rule, fixed)
            for k in range(first_change, changes.size()):
                self.tags[changes[k].first] = self.rules[rule].new_tag
            done = 0
            for k in range(first_change, changes.size()):
                done = self.propose_around(changes[k].first, done, rule + 1, fixed)
        return 0

    cdef Py_ssize_t propose_around(
        self, Py_ssize_t i, Py_ssize_t done, int32_t first_rule, const uint8_t* fixed
    ) except -1 nogil:
        """For the tokens from `done` on that can see tag i. Returns the next `done`."""
        cdef Window window = window_of(Slot(TAG, -self.reach, self.reach), self.places[i])
        cdef Py_ssize_t j
        for j in range(max(done, i + window.first), i + window.last + 1):
            if not fixed[j]:
                self.propose(j, first_rule)
        return i + window.last + 1
