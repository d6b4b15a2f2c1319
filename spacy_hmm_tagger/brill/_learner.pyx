# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, auto_pickle=False
"""The incremental learner of Ngai and Florian 2001.

Every error proposes the rules that would fix it, and each candidate counts the errors that it
fixes and the right tags that it breaks. After a rule, only the tokens that can see a change are
counted again. Most candidates fix too little to matter, so what they break is not counted until
they reach the top of the queue.
"""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport pop_heap, push_heap
from libcpp.vector cimport vector

from ._candidates cimport (
    COUNTED, MAX_SLOTS, PROPOSED, Candidate, Context, Table, find, insert, resize,
)
from ._text cimport (
    ANY, BOUNDARY, FIRST, LAST, REACH, TAG, Place, Slot, Text, Window,
    checked_slot, has_fact, holds, locate, window_of,
)

cdef extern from "<algorithm>" namespace "std" nogil:
    void inplace_merge[Iterator](Iterator first, Iterator middle, Iterator last) except +

cdef enum:
    VALID = 0  # the column with a word's valid tags; an empty cell allows every tag

cdef struct Template:
    int size
    int slots[MAX_SLOTS]
    uint64_t watched  # bit REACH + d is set if the tag at offset d matters

cdef struct Offer:
    int32_t gain
    int32_t broke
    int32_t template_id
    int32_t candidate
    int32_t version

# A rule can only fire where one of these tokens lies from offset `first` to offset `last`.
cdef struct Lead:
    const vector[int32_t]* tokens
    int first
    int last


cdef inline Lead lead_of(const vector[int32_t]* tokens, Slot slot) noexcept nogil:
    return Lead(tokens, leftmost(slot), rightmost(slot))


cdef inline Lead shorter(Lead a, Lead b) noexcept nogil:
    if a.tokens.size() * (a.last - a.first + 1) <= b.tokens.size() * (b.last - b.first + 1):
        return a
    return b


cdef inline int leftmost(Slot slot) noexcept nogil:
    return 0 if slot.first == LAST else max(slot.first, -REACH)


cdef inline int rightmost(Slot slot) noexcept nogil:
    return 0 if slot.last == FIRST else min(slot.last, <int>REACH)


cdef bint is_worse(const Offer& a, const Offer& b) noexcept nogil:
    """Ties go to the rule that breaks less, the earlier template, then the first proposed."""
    if a.gain != b.gain:
        return a.gain < b.gain
    if a.broke != b.broke:
        return a.broke > b.broke
    if a.template_id != b.template_id:
        return a.template_id > b.template_id
    return a.candidate > b.candidate


cdef class Learner:
    cdef:
        Text text
        Py_ssize_t length
        vector[int32_t] tags, gold, rows, cells, facts
        vector[uint8_t] changeable
        vector[Place] places
        vector[int32_t] changeable_tokens
        vector[vector[int32_t]] tokens_of_fact, tokens_of_tag  # the latter: that ever had it
        vector[Slot] slots
        vector[Template] templates
        bint immediate, any_tag
        int min_gain, round
        double min_precision

        vector[Candidate] candidates
        vector[Table] tables  # two for each template
        vector[Offer] queue
        vector[int32_t] touched  # candidates whose counts changed in this round
        vector[int32_t] matches
        vector[uint64_t] changes_seen  # for each token, like Template.watched
        vector[vector[int32_t]] slot_values

    def __init__(
        self, *, tags, gold, changeable, starts, rows, ends_clause, cells, facts, slots, templates,
        bint immediate, bint any_tag, int min_gain, double min_precision,
    ):
        cdef vector[uint8_t] start_marks = starts, clause_marks = ends_clause
        self.tags, self.gold, self.changeable = tags, gold, changeable
        self.rows, self.cells, self.facts = rows, cells, facts
        self.immediate, self.any_tag = immediate, any_tag
        self.min_gain, self.min_precision = min_gain, min_precision
        self.length = self.tags.size()
        self.places.resize(self.length)
        locate(
            self.places.data(), self.length, start_marks.data(), self.rows.data(),
            clause_marks.data(),
        )
        self.text = Text(
            self.tags.data(), self.places.data(), self.rows.data(), self.cells.data(),
            self.facts.data(), (len(cells) - 1) // max(len(ends_clause), 1),
        )
        for column, first, last in slots:
            self.slots.push_back(checked_slot(column, first, last, self.text.width))
        self.slot_values.resize(MAX_SLOTS)
        for template in templates:
            self.add_template(template)
        self.tables.resize(2 * self.templates.size())
        for k in range(self.tables.size()):
            resize(&self.tables[k], 16)
        self.tokens_of_tag.resize(max(max(tags, default=0), max(gold, default=0)) + 1)
        self.tokens_of_fact.resize(max(facts, default=0) + 1)
        with nogil:
            self.index_tokens()
            self.count_all()

    cdef add_template(self, slot_ids):
        cdef Template template
        cdef Slot slot
        if len(slot_ids) > MAX_SLOTS:
            raise ValueError("a template has too many slots")
        template.size = len(slot_ids)
        template.watched = <uint64_t>1 << REACH
        for k, slot_id in enumerate(slot_ids):
            template.slots[k] = slot_id
            slot = self.slots.at(slot_id)
            if slot.column == TAG:
                for offset in range(leftmost(slot), rightmost(slot) + 1):
                    template.watched |= <uint64_t>1 << <int>(REACH + offset)
        self.templates.push_back(template)

    cdef int index_tokens(self) except -1 nogil:
        cdef Py_ssize_t i, k, cell
        for i in range(self.length):
            if self.changeable[i]:
                self.changeable_tokens.push_back(i)
            if self.tags[i] >= 0:
                self.tokens_of_tag[self.tags[i]].push_back(i)
            cell = self.rows[i] * self.text.width
            for k in range(self.cells[cell + VALID + 1], self.cells[cell + self.text.width]):
                self.tokens_of_fact[self.facts[k]].push_back(i)
        return 0

    def next_rule(self):
        cdef Offer best
        cdef bint is_found
        with nogil:
            is_found = self.choose(&best)
            if is_found:
                self.apply(self.candidates[best.candidate].new_tag)
        if not is_found:
            return None
        cdef Candidate* rule = &self.candidates[best.candidate]
        values = [rule.context.values[k] for k in range(self.templates[best.template_id].size)]
        fixed = best.gain + best.broke
        return best.template_id, rule.context.old_tag, rule.new_tag, values, fixed, best.broke

    def current_tags(self):
        return self.tags

    # Choosing and applying a rule

    cdef int choose(self, Offer* real) except -1 nogil:
        """Whether there is a best rule. An offer is only a promise until it has been tried out."""
        cdef Offer promised
        cdef Candidate* rule
        while not self.queue.empty():
            pop_heap(self.queue.begin(), self.queue.end(), &is_worse)
            promised = self.queue.back()
            self.queue.pop_back()
            rule = &self.candidates[promised.candidate]
            if promised.version != rule.version:
                continue
            self.try_out(promised.candidate, self.immediate and rule.is_counted, real)
            if not rule.is_counted:
                rule.broke = real.broke
                self.mark_counted(promised.candidate)
            elif self.is_good_enough(real[0]) and not is_worse(real[0], promised):
                self.round += 1
                self.touch(real.candidate)  # it may be of use again
                return True
            self.offer(real[0])
        return False

    cdef int try_out(self, int32_t candidate, bint immediate, Offer* result) except -1 nogil:
        """Find the tokens that the rule would change, and what that would fix and break."""
        cdef Candidate rule = self.candidates[candidate]
        cdef Lead lead = self.best_lead(&rule)
        cdef vector[int32_t] old_tags
        cdef int32_t fixed = 0, broke = 0, i = 0, end
        cdef size_t k
        self.matches.clear()
        for k in range(lead.tokens.size()):
            i = max(i, lead.tokens[0][k] - lead.last)
            end = min(self.length, lead.tokens[0][k] - lead.first + 1)
            while i < end:
                if self.fires(&rule, i):
                    self.matches.push_back(i)
                    old_tags.push_back(self.tags[i])
                    fixed += self.gold[i] == rule.new_tag
                    broke += self.gold[i] == self.tags[i]
                    if immediate:
                        self.tags[i] = rule.new_tag
                i += 1
        for k in range(old_tags.size()):
            self.tags[self.matches[k]] = old_tags[k]
        result[0] = self.offer_of(candidate, fixed, broke)
        return 0

    cdef Lead best_lead(self, const Candidate* rule) noexcept nogil:
        cdef Template* template = &self.templates[rule.context.template_id]
        cdef Lead best = Lead(&self.changeable_tokens, 0, 0)
        cdef Slot slot
        cdef int k, value
        if rule.context.old_tag != ANY:
            best = shorter(best, Lead(&self.tokens_of_tag[rule.context.old_tag], 0, 0))
        for k in range(template.size):
            slot, value = self.slots[template.slots[k]], rule.context.values[k]
            if value == BOUNDARY:
                continue
            if slot.column != TAG:
                best = shorter(best, lead_of(&self.tokens_of_fact[value], slot))
            elif value != rule.new_tag:  # else an immediate change could create new leads
                best = shorter(best, lead_of(&self.tokens_of_tag[value], slot))
        return best

    cdef inline bint fires(self, const Candidate* rule, Py_ssize_t i) noexcept nogil:
        cdef const Template* template = &self.templates[rule.context.template_id]
        cdef int k
        if rule.context.old_tag not in (self.tags[i], ANY) or not self.changeable[i]:
            return False
        for k in range(template.size):
            if not holds(&self.text, i, self.slots[template.slots[k]], rule.context.values[k]):
                return False
        return self.may_become(i, rule.new_tag)

    cdef inline bint may_become(self, Py_ssize_t i, int32_t tag) noexcept nogil:
        return tag != self.tags[i] and (
            self.count_valid_tags(i) == 0 or has_fact(&self.text, self.rows[i], VALID, tag)
        )

    cdef inline int count_valid_tags(self, Py_ssize_t i) noexcept nogil:
        cdef Py_ssize_t cell = self.rows[i] * self.text.width + VALID
        return self.cells[cell + 1] - self.cells[cell]

    cdef int apply(self, int32_t new) except -1 nogil:
        cdef vector[int32_t]* tokens = &self.tokens_of_tag[new]
        cdef vector[int32_t] witnesses
        cdef int32_t i, j
        for i in self.matches:
            for j in range(i + self.places[i].sentence_first, i + self.places[i].sentence_last + 1):
                if not self.changes_seen[j]:
                    witnesses.push_back(j)
                self.changes_seen[j] |= <uint64_t>1 << (REACH + i - j)
        self.count(witnesses, -1)
        for i in self.matches:
            self.tags[i] = new
            tokens.push_back(i)
        inplace_merge(tokens.begin(), tokens.end() - self.matches.size(), tokens.end())
        self.count(witnesses, 1)
        for j in witnesses:
            self.changes_seen[j] = 0
        for i in self.touched:
            self.offer(self.offer_of(i, self.candidates[i].fixed, self.candidates[i].broke))
        self.touched.clear()
        return 0

    cdef inline Offer offer_of(self, int32_t candidate, int fixed, int broke) noexcept nogil:
        cdef Candidate* rule = &self.candidates[candidate]
        return Offer(fixed - broke, broke, rule.context.template_id, candidate, rule.version)

    cdef inline bint is_good_enough(self, Offer offer) noexcept nogil:
        cdef double fixed = offer.gain + offer.broke
        return offer.gain >= self.min_gain and fixed / (fixed + offer.broke) >= self.min_precision

    cdef int offer(self, Offer offer) except -1 nogil:
        if self.is_good_enough(offer):
            self.queue.push_back(offer)
            push_heap(self.queue.begin(), self.queue.end(), &is_worse)
        return 0

    # Counting

    cdef int count_all(self) except -1 nogil:
        cdef vector[int32_t] wrong, right
        cdef Py_ssize_t i
        for i in range(self.length):
            if self.tags[i] == self.gold[i]:
                right.push_back(i)
            else:
                wrong.push_back(i)
        self.changes_seen.assign(self.length, <uint64_t>1 << REACH)
        self.count(wrong, 1)
        for i in range(<Py_ssize_t>self.candidates.size()):
            if self.candidates[i].fixed >= self.min_gain:
                self.mark_counted(i)
        self.count(right, 1)
        self.changes_seen.assign(self.length, 0)
        for i in range(<Py_ssize_t>self.candidates.size()):
            self.offer(self.offer_of(i, self.candidates[i].fixed, self.candidates[i].broke))
        return 0

    cdef int count(self, vector[int32_t]& tokens, int step) except -1 nogil:
        """Add `step` to the candidates that fire at these tokens and watch a change they saw."""
        cdef vector[int32_t] at_stake
        cdef Template* template
        cdef Context context
        cdef int32_t i, number, k
        for i in tokens:
            if self.is_at_stake(i):
                at_stake.push_back(i)
        # A template at a time, so that its candidates stay in the cache.
        for number in range(<int32_t>self.templates.size()):
            template = &self.templates[number]
            memset(&context, 0, sizeof(Context))
            context.template_id = number
            for i in at_stake:
                if template.watched & self.changes_seen[i]:
                    for k in range(template.size):
                        self.read_slot(i, self.slots[template.slots[k]], &self.slot_values[k])
                    context.old_tag = self.tags[i]
                    self.count_contexts(i, &context, template.size, step)
                    if self.any_tag:
                        context.old_tag = ANY
                        self.count_contexts(i, &context, template.size, step)
        return 0

    cdef inline bint is_at_stake(self, Py_ssize_t i) noexcept nogil:
        """Whether any rule could fix or break the token."""
        if self.gold[i] < 0 or not self.changeable[i]:
            return False
        if self.tags[i] != self.gold[i]:
            return self.may_become(i, self.gold[i])
        if self.count_valid_tags(i) != 1:
            return True
        return not has_fact(&self.text, self.rows[i], VALID, self.tags[i])

    cdef int count_contexts(
        self, Py_ssize_t i, Context* context, int open_slots, int step
    ) except -1 nogil:
        """Go through every way to fill the first `open_slots` from `slot_values`."""
        cdef size_t k
        if open_slots == 0:
            if self.tags[i] == self.gold[i]:
                return self.count_break(i, context, step)
            return self.count_fix(context, self.gold[i], step)
        for k in range(self.slot_values[open_slots - 1].size()):
            context.values[open_slots - 1] = self.slot_values[open_slots - 1][k]
            self.count_contexts(i, context, open_slots - 1, step)
        return 0

    cdef int read_slot(self, Py_ssize_t i, Slot slot, vector[int32_t]* values) except -1 nogil:
        """Every value for which the slot's condition holds, once."""
        cdef Window window = window_of(slot, self.places[i])
        cdef Py_ssize_t j, k, cell
        values.clear()
        if window.crosses_boundary:
            values.push_back(BOUNDARY)
        for j in range(i + window.first, i + window.last + 1):
            if slot.column == TAG:
                if self.tags[j] >= 0:
                    add_once(values, self.tags[j])
            else:
                cell = self.rows[j] * self.text.width + slot.column
                for k in range(self.cells[cell], self.cells[cell + 1]):
                    add_once(values, self.facts[k])
        return 0

    cdef int count_fix(self, const Context* context, int32_t new, int step) except -1 nogil:
        cdef int32_t candidate = self.first_candidate(PROPOSED, context)
        while candidate >= 0 and self.candidates[candidate].new_tag != new:
            candidate = self.candidates[candidate].sibling[PROPOSED]
        if candidate < 0:
            candidate = self.candidates.size()
            self.candidates.resize(candidate + 1)
            self.candidates[candidate].context = context[0]
            self.candidates[candidate].new_tag = new
            self.enter(PROPOSED, candidate)
        self.candidates[candidate].fixed += step
        return self.touch(candidate)

    cdef int count_break(self, Py_ssize_t i, const Context* context, int step) except -1 nogil:
        cdef int32_t candidate = self.first_candidate(COUNTED, context)
        cdef bint allows_all = context.old_tag != ANY and self.count_valid_tags(i) == 0
        cdef Candidate* rule
        while candidate >= 0:
            rule = &self.candidates[candidate]
            if allows_all or self.may_become(i, rule.new_tag):
                rule.broke += step
                self.touch(candidate)
            candidate = rule.sibling[COUNTED]
        return 0

    cdef inline int32_t first_candidate(self, int which, const Context* context) noexcept nogil:
        cdef Table* table = &self.tables[2 * context.template_id + which]
        return find(table, self.candidates.data(), context).candidate

    cdef int enter(self, int which, int32_t candidate) except -1 nogil:
        cdef Table* table = &self.tables[2 * self.candidates[candidate].context.template_id + which]
        return insert(table, which, self.candidates.data(), candidate)

    cdef int mark_counted(self, int32_t candidate) except -1 nogil:
        self.candidates[candidate].is_counted = True
        return self.enter(COUNTED, candidate)

    cdef inline int touch(self, int32_t candidate) except -1 nogil:
        if self.candidates[candidate].version != self.round:
            self.candidates[candidate].version = self.round
            self.touched.push_back(candidate)
        return 0


cdef inline int add_once(vector[int32_t]* values, int32_t value) except -1 nogil:
    cdef size_t k
    for k in range(values.size()):
        if values[0][k] == value:
            return 0
    values.push_back(value)
    return 0
