# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Finding a word's lemma: in the corpus, in the dictionary, or by the likeliest edit."""

cimport cython
from libc.stdint cimport int32_t, uint64_t

from spacy_hmm_tagger._hash_index cimport EMPTY_KEY, HashIndex, expect, extend, look_up, text_key
from spacy_hmm_tagger.lemmas._spelling cimport (
    AS_WORD, CAPITALISED, LOWER, edited_stems, recased, shape_of, shared_start
)

import numpy as np

from spacy_hmm_tagger.text.spelling import normalize

cdef enum:
    LONGEST_WORD = 64  # that is looked up in the dictionary or taken apart
    LEAST_MODIFIER = 2  # letters before the head of a compound
    LEAST_HEAD = 4

# How much likelier an edit is if it gives a lemma of the corpus, the dictionary's lemma, or the
# lemma that the head of a compound suggests.
cdef double KNOWN_ODDS = 30, LISTED_ODDS = 20, HEAD_ODDS = 5

cdef list NO_CHOICES = []


cdef HashIndex index_of(words):
    cdef HashIndex index = HashIndex(len(words))
    for word in words:
        index.insert(text_key(word))
    return index


@cython.final
cdef class Dictionary:
    """Words in lower case, one a line, of which the first `capitalised` have a capital.

    Each has the number of its edit: how many letters to cut, and which to add.
    """

    cdef HashIndex index
    cdef const int32_t[::1] edit_numbers
    cdef list edits

    def __init__(self, str lines, Py_ssize_t capitalised, edit_numbers, edits):
        cdef Py_ssize_t at, end = 0, line = 0
        cdef uint64_t key
        self.edits = [(int(cut), str(add)) for cut, add in edits]
        self.edit_numbers = edit_numbers
        if not np.all((edit_numbers >= 0) & (edit_numbers < len(edits))):
            raise ValueError("an edit that does not exist")
        if lines.count("\n") != len(edit_numbers):
            raise ValueError("one edit is needed for each word")
        keys = np.empty(len(edit_numbers), np.uint64)
        cdef uint64_t[::1] out = keys
        for end in range(len(lines)):
            if lines[end] == "\n":
                key, at = EMPTY_KEY, end - 1
                while at >= 0 and lines[at] != "\n":
                    key, at = extend(key, lines[at]), at - 1
                out[line] = key + (line < capitalised)
                line += 1
        self.index = HashIndex(len(keys))
        self.index.add(keys)
        if self.index.size != len(keys):
            raise ValueError("a repeated word")

    def get(self, str word, bint is_capitalised):
        return self.edited(word, text_key(word) + is_capitalised)

    cdef str edited(self, str word, uint64_t key):
        """The word after the edit that is listed for `key`, which is that of an ending."""
        cdef int32_t line = look_up(self.index, key)
        if line < 0:
            return None
        cdef tuple edit = self.edits[self.edit_numbers[line]]
        return word[: max(0, len(word) - <Py_ssize_t>edit[0])] + <str>edit[1]


cdef class Edit:
    cdef Py_ssize_t cut
    cdef str add
    cdef list stem_edits

    def __init__(self, end_edit, stem_edits):
        self.cut, self.add = len(end_edit[0]), end_edit[1]
        self.stem_edits = [
            ((str(old), str(new), bool(inside and old)), float(rate))
            for (old, new, inside), rate in stem_edits
        ]


cdef class Choice:
    cdef Edit edit
    cdef double probability

    def __init__(self, Edit edit not None, double probability):
        self.edit, self.probability = edit, probability


cdef class TagTable:
    """The words of one tag, the commonest first, and the rules for all others."""

    cdef readonly dict lemmas, lower_lemmas
    cdef HashIndex heads  # the keys of `lower_lemmas`, to try a word's endings without cutting it
    cdef int casings[4]
    cdef HashIndex endings
    cdef list choices_by_ending
    cdef bint trusts_dictionary
    cdef set exceptions

    def __init__(self, list words, list lemmas):
        cdef str word, lemma
        self.lemmas, self.lower_lemmas, self.exceptions = {}, {}, set()
        for word, lemma in zip(words, lemmas, strict=True):
            self.lemmas.setdefault(word, lemma or word)
            self.lower_lemmas.setdefault(plain(word).lower(), plain(lemma or word))
        self.heads, self.endings = index_of(self.lower_lemmas), HashIndex()

    def set_rules(self, casings, edits, endings, bint trusts_dictionary, exceptions):
        """Takes the fields of `TagRules`."""
        self.casings = casings
        self.trusts_dictionary, self.exceptions = trusts_dictionary, set(exceptions)
        edits = [Edit(*edit) for edit in edits]
        choices = {
            ending: [Choice(edits[number], p) for number, p in likeliest]
            for ending, likeliest in endings
        }
        self.endings, self.choices_by_ending = index_of(choices), list(choices.values())

    cdef bint trusts(self, str word, str entry) except -1:
        if not self.exceptions:
            return self.trusts_dictionary
        kind = "=" if entry == word else "+" + entry[shared_start(word, entry):]
        return self.trusts_dictionary != (kind in self.exceptions)

    cdef list choices(self, str word):
        """Those for the longest ending that is listed."""
        cdef Py_ssize_t start
        cdef uint64_t key = EMPTY_KEY
        cdef int32_t longer, found = look_up(self.endings, key)
        for start in range(len(word) - 1, -1, -1):
            key = extend(key, word[start])
            if (longer := look_up(self.endings, key)) < 0:
                break
            found = longer
        return self.choices_by_ending[found] if found >= 0 else NO_CHOICES


cdef str plain(str word):
    cdef Py_UCS4 letter
    for letter in word:
        if letter > 0xFF or 0x80 <= letter < 0xC0:  # letters such as `ä` are plain already
            return normalize(word)
    return word


cdef class Lemmatizer:
    cdef dict tables, any_tag
    cdef HashIndex known_lemmas
    cdef Dictionary dictionary

    def __init__(self, dict tables, Dictionary dictionary not None):
        """Of two tags that have a word, the earlier one gives its lemma under an unknown tag."""
        cdef TagTable table
        self.tables, self.dictionary, self.any_tag = tables, dictionary, {}
        for table in reversed(tables.values()):
            self.any_tag.update(table.lemmas)
        self.known_lemmas = index_of(
            [lemma.lower() for table in tables.values() for lemma in table.lower_lemmas.values()]
        )

    cpdef str lemma(self, str word, str tag):
        cdef TagTable table = self.tables.get(tag)
        if table is None:
            return self.any_tag.get(word, word)
        cdef str spelt = plain(word), lower = spelt.lower(), lemma = None
        cdef uint64_t key = text_key(lower)
        expect(self.dictionary.index, key)
        expect(self.dictionary.index, key + 1)
        expect(self.known_lemmas, key)
        cdef bint is_listed = look_up(table.heads, key) >= 0
        if is_listed and (lemma := table.lemmas.get(word)) is not None:
            return lemma
        if not has_letter(word):
            return word
        if is_listed:
            return table.lemmas.get(spelt) or table.lower_lemmas.get(lower, word)
        cdef int shape = shape_of(spelt), casing = table.casings[shape]
        cdef bint is_capitalised = casing == CAPITALISED or (casing == AS_WORD and shape != LOWER)
        lemma = self.guess(table, lower, is_capitalised)
        if casing == AS_WORD and lemma == lower:
            return spelt
        return recased(lemma or lower, spelt, casing)

    cdef str guess(self, TagTable table, str word, bint is_capitalised):
        cdef uint64_t keys[LONGEST_WORD + 1]
        cdef Py_ssize_t start, size = len(word)
        cdef str suggested = None
        if size <= LONGEST_WORD:
            keys[size] = EMPTY_KEY
            for start in range(size - 1, -1, -1):
                keys[start] = extend(keys[start + 1], word[start])
            suggested = self.dictionary.edited(word, keys[0] + is_capitalised)
        if suggested is not None and table.trusts(word, suggested):
            return suggested
        cdef list choices = table.choices(word)
        if suggested is not None or size > LONGEST_WORD or is_clear(choices):
            return self.best(word, choices, suggested, 1 if suggested is None else LISTED_ODDS)
        for start in range(LEAST_MODIFIER, size - LEAST_HEAD + 1):
            expect(self.dictionary.index, keys[start] + is_capitalised)
            expect(table.heads, keys[start])
        for start in range(LEAST_MODIFIER, size - LEAST_HEAD + 1):
            if look_up(table.heads, keys[start]) >= 0:
                suggested = word[:start] + table.lower_lemmas.get(word[start:], "").lower()
            else:
                suggested = self.dictionary.edited(word, keys[start] + is_capitalised)
            if suggested is not None:
                break
        return self.best(word, choices, suggested, 1 if suggested is None else HEAD_ODDS)

    cdef str best(self, str word, list choices, str suggested, double odds):
        cdef Choice choice
        cdef double rate, unchanged, score, best_score = 0
        cdef str stem, edited, lemma, best = word
        cdef tuple stem_edit
        for choice in choices:
            if choice.probability * KNOWN_ODDS * odds <= best_score:
                break
            if choice.edit.cut >= len(word):
                continue
            stem, unchanged = word[: len(word) - choice.edit.cut], 1
            for stem_edit, rate in choice.edit.stem_edits:
                stems = edited_stems(stem, stem_edit)
                if stems:
                    unchanged *= 1 - rate
                for edited in stems:
                    lemma = edited + choice.edit.add
                    score = choice.probability * rate * self.support(lemma, suggested, odds)
                    if score > best_score:
                        best, best_score = lemma, score
            lemma = stem + choice.edit.add
            score = choice.probability * unchanged * self.support(lemma, suggested, odds)
            if score > best_score:
                best, best_score = lemma, score
        return best

    cdef double support(self, str lemma, str suggested, double odds) except -1:
        cdef bint is_known = look_up(self.known_lemmas, text_key(lemma)) >= 0
        return (KNOWN_ODDS if is_known else 1) * (odds if lemma == suggested else 1)


cdef bint is_clear(list choices) except -1:
    """Whether the head of a compound could hardly change the choice, so need not be sought."""
    if not choices or (<Choice>choices[0]).edit.stem_edits:
        return not choices
    return len(choices) == 1 or (
        (<Choice>choices[0]).probability > KNOWN_ODDS * (<Choice>choices[1]).probability
    )


cdef bint has_letter(str word) noexcept:
    cdef Py_UCS4 letter
    for letter in word:
        if letter.isalpha():
            return True
    return False
