# distutils: language = c++
"""From `Doc.to_array` to the taggers' arrays, and back. Whitespace is hidden from them here.

`nlp(doc)` runs all of this for every sentence, which is why even the glue is compiled.
"""

from weakref import ref

import numpy as np
from spacy.strings import get_string_id

from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._arrays cimport data_of
from spacy_hmm_tagger._hash_index cimport HashIndex, probe
from spacy_hmm_tagger.pipeline.arrays._word_cache cimport WordCache
from spacy_hmm_tagger.pipeline.arrays.words import FOREIGN_TAG, NO_TAG, WordArrays
from spacy_hmm_tagger.text._boundaries cimport BLANK_LINE, SPACE

cdef enum:
    ORTH, SENT_START, TAG, POS, SPACY, N_COLUMNS

# Names are quicker than ids here: spaCy tests each item for an `upper` method.
cdef tuple READ = ("ORTH", "SENT_START", "TAG", "POS", "SPACY"), WRITE = ("TAG", "POS")
cdef uint64_t SPACE_TAG = get_string_id("_SP"), SPACE_POS = get_string_id("SPACE")
cdef object empty = np.empty
cdef object INT8 = np.dtype("i1"), INT32 = np.dtype("i4"), BOOL = np.dtype("?")
cdef object UINT64 = np.dtype("u8")

# By a weak reference to the document, the character offsets of the sentences that an HMM found.
# They are kept beside the documents because in `user_data` they would end up in every DocBin.
cdef dict found_starts = {}
cdef object forget_starts = found_starts.pop


cdef class Labels:
    cdef readonly tuple names
    cdef vector[uint64_t] hashes
    cdef HashIndex index
    cdef const uint8_t[:, ::1] pos_ids

    def __init__(self, names, pos_ids):
        self.names, self.index, self.pos_ids = tuple(names), HashIndex(), pos_ids
        for name in self.names:
            self.hashes.push_back(get_string_id(name))
            self.index.insert(self.hashes.back())


cdef class Annotations:
    cdef list values, strings  # by document, its tags and universal tags if any changes
    cdef public dict user_data, sentence_marks, found_starts

    def write(self, docs):
        vocab = None
        for doc, values in zip(docs, self.values):
            if values is not None:
                if doc.vocab is not vocab:
                    vocab = doc.vocab
                    add = vocab.strings.add
                    for tag in self.strings:  # each time, since a memory zone may have freed them
                        add(tag)
                doc.from_array(WRITE, values)
        for number, offsets in self.found_starts.items():
            found_starts[ref(docs[number], forget_starts)] = offsets
        for number, marks in self.sentence_marks.items():
            docs[number].from_array(["SENT_START"], marks)
        for number, entries in self.user_data.items():
            user_data = docs[number].user_data
            for key, value in entries.items():
                if value is None:
                    user_data.pop(key, None)
                else:
                    user_data[key] = value


cdef struct Place:  # of a word
    int32_t row, token, character


cdef class Columns:
    cdef readonly object docs, words
    cdef readonly WordCache cache
    cdef readonly list arrays, firsts
    cdef readonly dict stored
    cdef readonly bint has_pos
    cdef Labels labels
    cdef vector[const uint64_t*] tokens
    cdef vector[Place] word_places
    cdef int8_t* starts

    def __init__(self, docs, WordCache cache not None, Labels labels not None):
        cdef vector[int32_t] rows
        cdef Py_ssize_t number, first = 0
        self.docs, self.cache, self.labels, self.stored = docs, cache, labels, {}
        self.arrays = [doc.to_array(READ) for doc in docs]
        for number, array in enumerate(self.arrays):
            self.tokens.push_back(<uint64_t*>data_of(array, 8 * N_COLUMNS * len(array)))
            rows.resize(first + len(array))
            doc = docs[number]
            cache.look_up(
                self.tokens.back(), len(array), N_COLUMNS, doc.vocab.strings, rows.data() + first
            )
            first = rows.size()
            if doc.user_data:
                self._find_stored(number, doc.user_data)
        self._find_words(rows)

    cdef _find_stored(self, number, user_data):
        for key, value in user_data.items():
            if type(key) is tuple and len(key) == 4 and key[0] == "._." and key[3] is None:
                self.stored.setdefault(key[1], []).append((number, key, value))

    cdef _find_words(self, const vector[int32_t]& all_rows):
        cdef const int8_t* kinds = self.cache.kinds.data()
        cdef const int32_t* rows = all_rows.data()
        cdef Py_ssize_t doc, token, n_tokens, word = 0, size = 0
        for token in range(<Py_ssize_t>all_rows.size()):
            size += kinds[rows[token]] < SPACE
        columns = empty(size, INT32), empty(size, INT8), empty(size, BOOL)
        cdef int32_t* word_rows = <int32_t*>data_of(columns[0], 4 * size)
        cdef uint8_t* spaces = <uint8_t*>data_of(columns[2], size)
        cdef const uint64_t* values
        cdef int32_t character
        cdef int8_t kind, mark, pending
        cdef bint has_tags = False
        self.starts, self.firsts = <int8_t*>data_of(columns[1], size), []
        self.word_places.resize(size + 1)
        for doc in range(len(self.arrays)):
            self.firsts.append(word)
            n_tokens, character = len(self.arrays[doc]), 0
            pending = 2  # 2 overrules the next word's mark, 1 does not
            for token in range(n_tokens):
                values = self.tokens[doc] + N_COLUMNS * token
                kind, mark = kinds[rows[token]], <int8_t>values[SENT_START]
                self.word_places[word] = Place(rows[token], token, character)
                character += self.cache.lengths[rows[token]] + (values[SPACY] != 0)
                if kind >= SPACE:
                    pending = max(pending, <int8_t>(2 if mark == 1 else kind == BLANK_LINE))
                    continue
                self.starts[word] = 1 if pending == 2 or (pending and mark == 0) else mark
                word_rows[word] = rows[token]
                spaces[word] = (
                    values[SPACY] != 0 or token + 1 == n_tokens or kinds[rows[token + 1]] >= SPACE
                )
                has_tags |= values[TAG] != 0
                self.has_pos |= values[POS] != 0
                pending, word = 0, word + 1
            rows += n_tokens
        self.firsts.append(word)
        tags = self._label_numbers() if has_tags else None
        self.words = WordArrays(*columns, tags, self.firsts[:-1])

    cdef _label_numbers(self):
        result = empty(len(self), INT32)
        cdef int32_t* numbers = <int32_t*>data_of(result, 4 * len(self))
        cdef int32_t number, no_tag = NO_TAG, foreign_tag = FOREIGN_TAG
        cdef Py_ssize_t doc, word
        cdef uint64_t tag
        for doc in range(len(self.arrays)):
            for word in range(<Py_ssize_t>self.firsts[doc], <Py_ssize_t>self.firsts[doc + 1]):
                tag = self.tokens[doc][N_COLUMNS * self.word_places[word].token + TAG]
                number = probe(self.labels.index.slots, self.labels.index.mask, tag).number
                numbers[word] = no_tag if tag == 0 else foreign_tag if number < 0 else number
        return result

    def __len__(self):
        return self.word_places.size() - 1

    def token_numbers(self):
        return [self.word_places[word].token for word in range(len(self))]

    def character_offsets(self):
        return [self.word_places[word].character for word in range(len(self))]

    def found_starts(self, starts):
        cdef const uint8_t* is_start = <uint8_t*>data_of(starts, len(self))
        cdef dict found = {}
        cdef Py_ssize_t doc, word, first, end
        for doc in range(len(self.arrays)):
            word = first = self.firsts[doc]
            end = self.firsts[doc + 1]
            while word < end and self.starts[word]:
                word += 1
            if word < end:
                offsets = []
                for word in range(first, end):
                    if is_start[word]:
                        offsets.append(self.word_places[word].character)
                found[doc] = tuple(offsets)  # which the garbage collector soon stops visiting
        return found

    def earlier_starts(self):
        result = empty(len(self), INT8)
        cdef int8_t* starts = <int8_t*>data_of(result, len(self))
        cdef Py_ssize_t doc, word, n
        cdef int64_t start
        cdef tuple offsets
        for doc in range(len(self.arrays)):
            offsets, n, start = found_starts.get(ref(self.docs[doc]), ()), 0, -1
            for word in range(<Py_ssize_t>self.firsts[doc], <Py_ssize_t>self.firsts[doc + 1]):
                while start < self.word_places[word].character and n < len(offsets):
                    start, n = offsets[n], n + 1
                starts[word] = self.starts[word]
                if starts[word] == 0 and offsets:
                    starts[word] = 1 if self.word_places[word].character == start else -1
        return result

    def annotations(self, tags, bint overwrite, keeps_pos=None):
        cdef const int32_t* labels = <int32_t*>data_of(tags, 4 * len(self))
        cdef const uint8_t* keeps = NULL
        if keeps_pos is not None:
            keeps = <uint8_t*>data_of(keeps_pos, len(self))
        cdef Annotations result = Annotations.__new__(Annotations)
        result.values, result.strings = [], []
        result.user_data, result.sentence_marks, result.found_starts = {}, {}, {}
        cdef Py_ssize_t doc, token, word = 0, end, n_tokens, n_labels = self.labels.hashes.size()
        cdef vector[uint8_t] is_used = vector[uint8_t](n_labels + 1)
        cdef const uint64_t* values
        cdef uint64_t* out
        cdef uint64_t tag, pos, new_tag
        cdef int32_t label
        cdef bint is_stale
        for doc in range(len(self.arrays)):
            n_tokens, end, array = len(self.arrays[doc]), self.firsts[doc + 1], None
            for token in range(n_tokens):
                values = self.tokens[doc] + N_COLUMNS * token
                tag, pos, label = values[TAG], values[POS], -1
                if word == end or self.word_places[word].token != token:
                    if overwrite or tag == 0:
                        tag, label = SPACE_TAG, n_labels
                        pos = SPACE_POS if overwrite or pos == 0 else pos
                else:
                    if 0 <= labels[word] < n_labels:
                        label, new_tag = labels[word], self.labels.hashes[labels[word]]
                        # A pos that is set stays, unless it went with the tag that is replaced.
                        is_stale = tag != 0 and tag != new_tag and not (keeps and keeps[word])
                        if overwrite or pos == 0 or is_stale:
                            pos = self.labels.pos_ids[
                                self.cache.pos_rows[self.word_places[word].row], label
                            ]
                        tag = new_tag
                    word += 1
                if tag == values[TAG] and pos == values[POS]:
                    continue
                if array is None:
                    array = self._tags_as_they_are(doc, &out)
                out[2 * token], out[2 * token + 1] = tag, pos
                if not is_used[label]:
                    is_used[label] = True
                    result.strings.append(self.labels.names[label] if label < n_labels else "_SP")
            result.values.append(array)
        return result

    cdef _tags_as_they_are(self, Py_ssize_t doc, uint64_t** out):
        cdef Py_ssize_t token, n_tokens = len(self.arrays[doc])
        array = empty((n_tokens, 2), UINT64)
        out[0] = <uint64_t*>data_of(array, 16 * n_tokens)
        for token in range(n_tokens):
            out[0][2 * token] = self.tokens[doc][N_COLUMNS * token + TAG]
            out[0][2 * token + 1] = self.tokens[doc][N_COLUMNS * token + POS]
        return array
