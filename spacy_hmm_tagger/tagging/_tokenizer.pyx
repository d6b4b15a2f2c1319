# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""spaCy's tokeniser for one chunk of text, on plain strings. It follows `spacy/tokenizer.pyx`."""

cimport cython
from libc.stdint cimport uint8_t

cdef enum:
    ANY_DISTANCE = 254

UNBOUNDED = ANY_DISTANCE


@cython.final
cdef class Shortcut:
    cdef object function, nothing
    cdef const uint8_t[::1] leads, trails
    cdef bint has_triggers, is_match
    cdef Py_ssize_t longest
    cdef str repeated

    def __init__(self, function, leads=None, trails=None, ending=None):
        self.function = function
        self.longest, self.repeated = ending or (-1, "")
        self.has_triggers = leads is not None
        if self.has_triggers:
            self.leads, self.trails = leads, trails
            self.is_match = function.__name__ in ("match", "fullmatch")
            self.nothing = () if function.__name__ == "finditer" else None

    def __call__(self, str text):
        return self.run(text)

    cdef object run(self, str text):
        if not self.has_triggers:
            return self.function(text)
        cdef Py_ssize_t start = self.first_start(text), earliest = len(text)
        if start == len(text) or (start and self.is_match):
            return self.nothing
        if self.longest >= 0 and start < earliest - self.longest and not self.is_match:
            while earliest > start and <Py_UCS4>text[earliest - 1] in self.repeated:
                earliest -= 1
            start = min(earliest, len(text) - self.longest)
        return self.function(text, start) if start else self.function(text)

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


cdef Py_ssize_t affix_length(Shortcut search, str text) except -1:
    found = None if search is None else search.run(text)
    return 0 if found is None else found.end() - found.start()


cdef int matches(Shortcut match, str text) except -1:
    return match is not None and bool(match.run(text))


@cython.final
cdef class ChunkTokenizer:
    cdef Shortcut prefix, suffix, infix, token, url
    cdef dict specials
    cdef set patterns
    cdef dict longest  # pattern that begins with each token
    cdef dict link_numbers
    cdef readonly set links

    def __init__(self, prefix, suffix, infix, token, url, dict specials, bint faster_heuristics):
        self.prefix, self.suffix, self.infix = prefix, suffix, infix
        self.token, self.url = token, url
        self.patterns, self.longest, self.link_numbers, self.links = set(), {}, {}, set()
        self.specials = {}  # the patterns are made without them
        for text in specials:
            if not faster_heuristics or " " in text or self.has_affix(text):
                self.add_pattern([t for word in text.split(" ") for t in self.by_affixes(word)])
        self.specials = specials

    cdef int has_affix(self, str text) except -1:
        if affix_length(self.prefix, text) or affix_length(self.suffix, text):
            return True
        return self.infix is not None and bool(list(self.infix.run(text)))

    cdef add_pattern(self, list tokens):
        if tokens:
            self.patterns.add(tuple(tokens))
            self.longest[tokens[0]] = max(len(tokens), self.longest.get(tokens[0], 0))
        if len(tokens) > 1:
            numbers = [self.link_numbers.setdefault(t, len(self.link_numbers) + 1) for t in tokens]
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
        left = self.link_numbers.get(tokens[0], 0)
        right = self.link_numbers.get(tokens[len(tokens) - 1], 0)
        if len(tokens) > 1:
            tokens = self.with_special_cases(tokens, spaced)
        return tokens, left, right

    cdef list by_affixes(self, str text):
        cdef list tokens = [], suffixes = []
        cdef Py_ssize_t size = 0, before, after
        cdef str rest
        while text and len(text) != size:
            if matches(self.token, text) or text in self.specials:
                break
            size = len(text)
            before = affix_length(self.prefix, text)
            rest = text[before:] if before else text
            if before and rest in self.specials:
                tokens.append(text[:before])
                text = rest
                break
            after = affix_length(self.suffix, rest)
            if after:
                suffixes.append(text[size - after:])
                text = text[:size - after]
                if text in self.specials:
                    break
            if before:
                tokens.append(text[:before])
                text = text[before:]
        if text in self.specials:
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
        cdef Py_ssize_t start, end, size = len(tokens)
        cdef list spans = []
        for start in range(size):
            longest = self.longest.get(tokens[start])
            if longest is not None:
                for end in range(start + 1, min(size, start + <Py_ssize_t>longest) + 1):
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
