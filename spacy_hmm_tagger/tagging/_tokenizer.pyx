# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""spaCy's tokeniser for one chunk of text, on plain strings. It follows `spacy/tokenizer.pyx`."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t

from spacy_hmm_tagger._hash_index cimport EMPTY_KEY, HashIndex, extend, look_up, text_key

cdef enum:
    ANY_DISTANCE = 254
    LONGEST_TAIL = 8  # characters, for which the length of an affix is remembered
    MOST_TAILS = 20_000

UNBOUNDED = ANY_DISTANCE


@cython.final
cdef class Shortcut:
    cdef object function
    cdef const uint8_t[::1] leads, trails
    cdef bint has_triggers, is_anchored, finds_all
    cdef Py_ssize_t longest, behind, lag
    cdef str repeated
    cdef HashIndex lengths  # of the match, by all that the search could see

    def __init__(self, function, bounds=None):
        self.function, self.has_triggers = function, bounds is not None
        if self.has_triggers:
            self.leads, self.trails, self.lengths = bounds.leads, bounds.trails, HashIndex()
            self.longest, self.repeated = bounds.ending or (-1, "")
            self.behind, self.lag, self.is_anchored = bounds.behind, bounds.lag, bounds.is_anchored
            self.finds_all = function.__name__ == "finditer"

    def __call__(self, str text):
        return self.run(text)

    cdef object run(self, str text):
        cdef Py_ssize_t start = self.start_in(text)
        if self.finds_all:
            return self.find_all(text, start) if start >= 0 else ()
        return self.search_from(text, start) if start >= 0 else None

    cdef object search_from(self, str text, Py_ssize_t start):
        return self.function(text, start) if start else self.function(text)

    cdef list find_all(self, str text, Py_ssize_t start):
        cdef Py_ssize_t last = len(text) - 1
        cdef list matches = []
        while not self.leads[<Py_ssize_t><Py_UCS4>text[last]]:
            last -= 1
        for found in self.function(text, start):
            matches.append(found)
            if <Py_ssize_t>found.end() > last + self.lag:
                break
        return matches

    cpdef Py_ssize_t length(self, str text) except -1:
        cdef Py_ssize_t at, start = self.start_in(text), first = start - self.behind
        if start < 0:
            return 0
        if first <= 0 or len(text) - first > LONGEST_TAIL:
            return length_of(self.search_from(text, start))
        cdef uint64_t key = EMPTY_KEY
        for at in range(first, len(text)):
            key = extend(key, text[at])
        cdef int32_t length = look_up(self.lengths, key)
        if length < 0:
            if self.lengths.size == MOST_TAILS:
                self.lengths = HashIndex()
            length = length_of(self.search_from(text, start))
            self.lengths.put(key, length)
        return length

    cdef Py_ssize_t start_in(self, str text) except -2:
        """Where to begin the search, or -1 if it would find nothing."""
        if not self.has_triggers:
            return 0
        cdef Py_ssize_t start = self.first_start(text), earliest = len(text)
        if start == len(text) or (start and self.is_anchored):
            return -1
        if self.longest >= 0 and start < earliest - self.longest and not self.is_anchored:
            while earliest > start and <Py_UCS4>text[earliest - 1] in self.repeated:
                earliest -= 1
            start = min(earliest, len(text) - self.longest)
        return start

    cdef Py_ssize_t first_start(self, str text) noexcept:
        """No match starts earlier. Without any trigger, it is the text's length."""
        cdef Py_ssize_t size = len(text), start = size, place = 0
        cdef Py_UCS4 character
        cdef int lead, trail
        for character in text:
            lead = self.leads[<Py_ssize_t>character] - 1
            if lead >= 0:
                trail = self.trails[<Py_ssize_t>character] - 1
                if trail == ANY_DISTANCE or size - place - 1 <= trail:
                    if lead == ANY_DISTANCE or place <= lead:
                        return 0
                    start = min(start, place - lead)
            place += 1
        return start


cdef Py_ssize_t length_of(found) except -1:
    return 0 if found is None else found.end() - found.start()


cdef Py_ssize_t affix_length(Shortcut search, str text) except -1:
    return 0 if search is None else search.length(text)


cdef int matches(Shortcut match, str text) except -1:
    return match is not None and bool(match.run(text))


@cython.final
cdef class ChunkTokenizer:
    cdef Shortcut prefix, suffix, infix, token, url
    cdef dict specials
    cdef set patterns
    # By `text_key`: the specials, the longest pattern that begins with a token, and link numbers.
    cdef HashIndex special_keys, longest, link_numbers
    cdef readonly set links

    def __init__(self, prefix, suffix, infix, token, url, dict specials, bint faster_heuristics):
        self.prefix, self.suffix, self.infix = prefix, suffix, infix
        self.token, self.url = token, url
        self.specials, self.patterns, self.links = specials, set(), set()
        self.special_keys, self.longest, self.link_numbers = HashIndex(), HashIndex(), HashIndex()
        for text in specials:
            if not faster_heuristics or " " in text or self.has_affix(text):
                self.add_pattern([t for word in text.split(" ") for t in self.by_affixes(word)])
        for text in specials:  # only now, since the patterns are made without them
            self.special_keys.insert(text_key(text))

    cdef inline bint is_special(self, str text) noexcept:
        return look_up(self.special_keys, text_key(text)) >= 0

    cdef int has_affix(self, str text) except -1:
        if affix_length(self.prefix, text) or affix_length(self.suffix, text):
            return True
        return self.infix is not None and bool(list(self.infix.run(text)))

    cdef add_pattern(self, list tokens):
        if tokens:
            self.patterns.add(tuple(tokens))
            first = text_key(tokens[0])
            self.longest.put(first, max(len(tokens), look_up(self.longest, first)))
        if len(tokens) > 1:
            numbers = [self.link_numbers.insert(text_key(token)) + 1 for token in tokens]
            self.links.update(zip(numbers, numbers[1:]))

    def split(self, str chunk):
        cdef list tokens
        cdef set spaced = None
        if " " in chunk:
            tokens, spaced = [], set()
            for word in chunk.split(" "):
                spaced.add(len(tokens))
                tokens += self.by_affixes(word)
        else:
            tokens = self.by_affixes(chunk)
        left = look_up(self.link_numbers, text_key(tokens[0])) + 1
        right = look_up(self.link_numbers, text_key(tokens[len(tokens) - 1])) + 1
        if len(tokens) > 1:
            tokens = self.with_special_cases(tokens, spaced)
        return tokens, left, right

    cdef list by_affixes(self, str text):
        cdef list tokens = [], suffixes = []
        cdef Py_ssize_t size = 0, before, after
        cdef str rest
        while text and len(text) != size:
            if matches(self.token, text) or self.is_special(text):
                break
            size = len(text)
            before = affix_length(self.prefix, text)
            rest = text[before:] if before else text
            if before and self.is_special(rest):
                tokens.append(text[:before])
                text = rest
                break
            after = affix_length(self.suffix, rest)
            if after:
                suffixes.append(text[size - after:])
                text = text[:size - after]
                if self.is_special(text):
                    break
            if before:
                tokens.append(text[:before])
                text = text[before:]
        if self.is_special(text):
            tokens += self.specials[text]
        elif text:
            self.add_by_infixes(tokens, text)
        while suffixes:
            tokens.append(suffixes.pop())
        return tokens

    cdef add_by_infixes(self, list tokens, str text):
        cdef Py_ssize_t start = 0, first, end
        if self.infix is not None and not (matches(self.token, text) or matches(self.url, text)):
            for found in self.infix.run(text):
                first, end = found.span()
                if first:
                    if first != start:
                        tokens.append(text[start:first])
                    if first != end:
                        tokens.append(text[first:end])
                    start = end
        if start < len(text):
            tokens.append(text[start:])

    cdef list with_special_cases(self, list tokens, set spaced):
        """spaCy's second pass. A pattern matches across a space too, and then may block another."""
        cdef Py_ssize_t start, end, longest, size = len(tokens)
        cdef list spans = []
        for start in range(size):
            longest = look_up(self.longest, text_key(tokens[start]))
            for end in range(start + 1, min(size, start + longest) + 1):
                if tuple(tokens[start:end]) in self.patterns:
                    spans.append((start - end, start, end))
        if not spans and spaced is None:
            return tokens
        ends, seen = {}, set()
        for _, start, end in sorted(spans):
            if start not in seen and end - 1 not in seen:
                ends[start] = end
            seen.update(range(start, end))
        cdef list result = [], pieces
        start = 0
        while start < size:
            end = ends.get(start, start + 1)
            pieces = []
            for place in range(start, end):
                if place and spaced is not None and place in spaced:
                    (result if place == start else pieces).append(" ")
                pieces.append(tokens[place])
            result += self.specials.get("".join(pieces), pieces) if start in ends else pieces
            start = end
        return result
