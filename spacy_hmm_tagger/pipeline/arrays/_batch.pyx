# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""From documents to one tagger's arrays, and back.

`nlp(doc)` runs all of this for every sentence, which is why even the glue is compiled.
"""

from weakref import ref

from spacy.strings import get_string_id

from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from spacy_hmm_tagger._arrays cimport BOOL, INT8, INT32, data_of, first_byte, new_array
from spacy_hmm_tagger._hash_index cimport HashIndex
from spacy_hmm_tagger.pipeline.arrays._doc_array cimport DocArray
from spacy_hmm_tagger.pipeline.arrays._tokens cimport Extent, Token, Tokens
from spacy_hmm_tagger.pipeline.arrays._word_cache cimport WordCache
from spacy_hmm_tagger.pipeline.arrays.words import NO_TAG, WordArrays

cdef uint16_t SPACE_POS = get_string_id("SPACE")
cdef int32_t UNTAGGED = NO_TAG

# By a weak reference to the document, the character offsets of the sentences that an HMM found.
# They are kept beside the documents because in `user_data` they would end up in every DocBin.
cdef dict found_starts = {}
cdef object forget_starts = found_starts.pop


cdef class Labels:
    cdef list names  # these end with the tag of whitespace
    cdef vector[uint64_t] hashes
    cdef HashIndex index
    cdef const uint8_t[:, ::1] pos_ids
    cdef vector[uint8_t] is_stored
    cdef object lasting_vocab  # which has the stored ones, unless a memory zone may free them

    def __init__(self, names, pos_ids):
        self.names, self.pos_ids = [*names, "_SP"], pos_ids
        self.index = HashIndex(8 * len(names))  # so sparse that the first slot is the right one
        self.hashes = [get_string_id(name) for name in self.names]
        for number in range(len(names)):
            self.index.insert(self.hashes[number])

    cdef serve(self, vocab):
        if vocab is not self.lasting_vocab:
            self.is_stored.assign(self.hashes.size(), False)
        self.lasting_vocab = None if vocab.in_memory_zone else vocab


cdef struct Change:
    int32_t token  # in its document
    int32_t label  # -1 keeps the tag
    uint16_t pos


cdef class Annotations:
    cdef Labels labels
    cdef vector[Change] changes
    cdef vector[size_t] firsts  # the first change of each document, and the end
    cdef vector[Extent] extents
    cdef public dict user_data, sentence_marks, found_starts

    def write(self, docs):
        cdef DocArray array = DocArray.__new__(DocArray)
        cdef Py_ssize_t number
        cdef Extent extent
        vocab = None
        for number in range(min(len(docs), <Py_ssize_t>self.firsts.size() - 1)):
            if self.firsts[number] < self.firsts[number + 1]:
                extent = self.extents[number]
                array.reopen(docs[number], extent.end_token - extent.first_token)
                if array.doc.vocab is not vocab:
                    vocab = array.doc.vocab
                    self.labels.serve(vocab)
                self._change_tokens(array, self.firsts[number], self.firsts[number + 1], vocab)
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

    cdef _change_tokens(self, DocArray array, size_t first, size_t end, vocab):
        cdef Change change
        cdef size_t n
        for n in range(first, end):
            change = self.changes[n]
            array.tokens[change.token].pos = change.pos
            if change.label >= 0:
                array.tokens[change.token].tag = self.labels.hashes[change.label]
                if not self.labels.is_stored[change.label]:
                    vocab.strings.add(self.labels.names[change.label])
                    self.labels.is_stored[change.label] = True
        array.commit()


cdef class Columns:
    cdef readonly list docs
    cdef readonly object words
    cdef readonly WordCache cache
    cdef readonly dict stored
    cdef readonly bint has_pos
    cdef Labels labels
    cdef Tokens tokens
    cdef Py_ssize_t size

    def __init__(self, docs, WordCache cache not None, Labels labels not None):
        self.docs, self.cache, self.labels, self.stored = list(docs), cache, labels, {}
        cdef Tokens tokens = Tokens(self.docs, cache, labels.index)
        self.tokens, self.size = tokens, tokens.places.size()
        tags = self._label_numbers() if tokens.is_annotated else None
        self.words = WordArrays(tokens.rows, tokens.starts, tokens.spaces, tags, tokens.firsts)
        for number, doc in enumerate(self.docs):
            if user_data := doc.user_data:
                self._find_stored(number, user_data)

    cdef _find_stored(self, number, user_data):
        for key, value in user_data.items():
            if type(key) is tuple and len(key) == 4 and key[0] == "._." and key[3] is None:
                self.stored.setdefault(key[1], []).append((number, key, value))

    cdef _label_numbers(self):
        """None if no word has a tag. It also sets `has_pos`."""
        result = new_array(self.size, INT32)
        cdef int32_t* numbers = <int32_t*>first_byte(result)
        cdef int any_tag = 0, any_pos = 0
        cdef const Token* token
        cdef Py_ssize_t word
        for word in range(self.size):
            token = &self.tokens.tokens[self.tokens.places[word]]
            numbers[word] = token.label
            any_tag, any_pos = any_tag | (token.label != UNTAGGED), any_pos | token.pos
        self.has_pos = any_pos != 0
        return result if any_tag else None

    def __len__(self):
        return self.size

    @property
    def firsts(self):
        return [*self.tokens.firsts, self.size]

    def token_numbers(self):
        return [
            self.tokens.places[word] - doc.first_token
            for doc in self.tokens.extents
            for word in range(doc.first_word, doc.end_word)
        ]

    cdef inline int32_t _character(self, Py_ssize_t word) noexcept:
        return self.tokens.tokens[self.tokens.places[word]].character

    def character_offsets(self):
        return [self._character(word) for word in range(self.size)]

    def with_pos(self):
        result = new_array(self.size, BOOL)
        cdef uint8_t* has_pos = <uint8_t*>first_byte(result)
        cdef Py_ssize_t word
        for word in range(self.size):
            has_pos[word] = self.tokens.tokens[self.tokens.places[word]].pos != 0
        return result

    def token_marks(self, Py_ssize_t number):
        cdef Extent doc = self.tokens.extents.at(number)
        return [self.tokens.tokens[n].mark for n in range(doc.first_token, doc.end_token)]

    def found_starts(self, starts):
        cdef const uint8_t* is_start = <uint8_t*>data_of(starts, self.size)
        cdef const int8_t* marks = <int8_t*>first_byte(self.tokens.starts)
        cdef dict found = {}
        cdef vector[int32_t] offsets
        cdef Py_ssize_t number, word
        cdef Extent doc
        cdef bint is_open
        for number in range(len(self.docs)):
            doc, is_open = self.tokens.extents[number], False
            offsets.clear()
            for word in range(doc.first_word, doc.end_word):
                is_open |= marks[word] == 0
                if is_start[word]:
                    offsets.push_back(self._character(word))
            if is_open:  # as bytes, which the garbage collector need not visit
                found[number] = (<char*>offsets.data())[: 4 * offsets.size()]
        return found

    def earlier_starts(self):
        result = new_array(self.size, INT8)
        cdef int8_t* starts = <int8_t*>first_byte(result)
        cdef Py_ssize_t number, word, n, n_offsets
        cdef int32_t start
        cdef bytes offsets
        cdef Extent doc
        memcpy(starts, first_byte(self.tokens.starts), self.size)
        for number in range(len(self.docs)):
            offsets = found_starts.get(ref(self.docs[number]))
            if not offsets:
                continue
            doc, n, n_offsets, start = self.tokens.extents[number], 0, len(offsets) // 4, -1
            for word in range(doc.first_word, doc.end_word):
                while start < self._character(word) and n < n_offsets:
                    memcpy(&start, <const char*>offsets + 4 * n, 4)
                    n += 1
                if starts[word] == 0:
                    starts[word] = 1 if self._character(word) == start else -1
        return result

    def annotations(self, tags, bint overwrite, keeps_pos=None):
        cdef const int32_t* labels = <int32_t*>data_of(tags, 4 * self.size)
        cdef const int32_t* rows = <int32_t*>data_of(self.words.rows, 4 * self.size)
        cdef const uint8_t* keeps = NULL
        if keeps_pos is not None:
            keeps = <uint8_t*>data_of(keeps_pos, self.size)
        cdef Annotations result = Annotations.__new__(Annotations)
        result.extents, result.labels = self.tokens.extents, self.labels
        result.user_data, result.sentence_marks, result.found_starts = {}, {}, {}
        result.changes.reserve(self.tokens.tokens.size())
        result.firsts.assign(self.tokens.extents.size() + 1, 0)
        cdef Py_ssize_t n, word, n_labels = self.labels.hashes.size() - 1
        cdef const int32_t* pos_rows = self.cache.pos_rows.data()
        cdef const int32_t* places = self.tokens.places.data()
        cdef const Token* tokens = self.tokens.tokens.data()
        cdef size_t* end = result.firsts.data()
        cdef const Token* token
        cdef Change* change
        cdef int32_t label
        cdef uint16_t pos
        cdef Extent doc
        cdef bint is_stale
        for doc in self.tokens.extents:
            word = doc.first_word
            for n in range(doc.first_token, doc.end_token):
                token = &tokens[n]
                label, pos = -1, token.pos
                if word == doc.end_word or places[word] != n:
                    if overwrite or token.label == UNTAGGED:
                        label, pos = n_labels, SPACE_POS if overwrite or not pos else pos
                else:
                    if 0 <= labels[word] < n_labels:
                        label = labels[word]
                        # A pos that is set stays, unless it went with the tag that is replaced.
                        is_stale = token.label != UNTAGGED and token.label != label
                        if overwrite or not pos or (is_stale and not (keeps and keeps[word])):
                            pos = self.labels.pos_ids[pos_rows[rows[word]], label]
                    word += 1
                if label == token.label:
                    label = -1
                if label >= 0 or pos != token.pos:
                    result.changes.emplace_back()
                    change = &result.changes.back()
                    change.token, change.label, change.pos = n - doc.first_token, label, pos
            end += 1
            end[0] = result.changes.size()
        return result
