# distutils: language = c++
# cython: boundscheck=False, wraparound=False
"""What some documents hold, end to end, and which of their tokens are words."""

cimport cython
from libc.stdint cimport uint64_t

from spacy_hmm_tagger._arrays cimport BOOL, INT8, INT32, data_of, new_array
from spacy_hmm_tagger._hash_index cimport look_up, prefetch
from spacy_hmm_tagger.pipeline.arrays._doc_array cimport TokenC
from spacy_hmm_tagger.pipeline.arrays.words import FOREIGN_TAG, NO_TAG
from spacy_hmm_tagger.text._boundaries cimport BLANK_LINE, SPACE

cdef int32_t UNTAGGED = NO_TAG, FOREIGN = FOREIGN_TAG


@cython.final
cdef class Tokens:
    def __init__(self, list docs, WordCache cache not None, HashIndex labels not None):
        cdef DocArray array = DocArray.__new__(DocArray)
        cdef Py_ssize_t size = 0
        for doc in docs:
            size += len(doc)
        self.cache = cache
        self.tokens.reserve(size)
        for doc in docs:
            array.open(doc)
            self._read(array, labels)
        cache.add_waiting()
        self._find_words()

    cdef _read(self, DocArray array, HashIndex labels):
        cdef Py_ssize_t n, first = self.tokens.size(), size = array.size
        cdef const TokenC* given = array.tokens
        cdef uint64_t annotated = 0
        cdef int32_t label
        self.tokens.resize(first + size)
        cdef Token* token = self.tokens.data() + first
        for n in range(size):  # each loop asks for the memory that the next one reads
            prefetch(&given[n].lex.orth)
            label = look_up(labels, given[n].tag)
            # Field by field, since copying a whole that was just written stalls the processor.
            token[n].label = label if label >= 0 else FOREIGN if given[n].tag else UNTAGGED
            token[n].character, token[n].has_space = given[n].idx, given[n].spacy
            token[n].pos, token[n].mark = given[n].pos, given[n].sent_start
            annotated |= given[n].tag | given[n].pos
        for n in range(size):
            self.cache.expect(given[n].lex.orth)
        strings = None
        for n in range(size):
            token[n].row = self.cache.find(given[n].lex.orth)
            if token[n].row < 0:
                strings = array.doc.vocab.strings if strings is None else strings
                token[n].row = self.cache.insert(given[n].lex.orth, strings[given[n].lex.orth])
        self.is_annotated |= annotated != 0
        self.extents.push_back(Extent(first, first + size, 0, 0))

    cdef _find_words(self):
        cdef const int8_t* kinds = self.cache.kinds.data()
        cdef Py_ssize_t number, n, word = 0, size = 0
        cdef const Token* tokens = self.tokens.data()
        cdef const Token* token
        for n in range(<Py_ssize_t>self.tokens.size()):
            size += kinds[tokens[n].row] < SPACE
        self.rows, self.starts = new_array(size, INT32), new_array(size, INT8)
        self.spaces, self.firsts = new_array(size, BOOL), []
        self.places.resize(size)
        cdef int32_t* rows = <int32_t*>data_of(self.rows, 4 * size)
        cdef int8_t* starts = <int8_t*>data_of(self.starts, size)
        cdef uint8_t* spaces = <uint8_t*>data_of(self.spaces, size)
        cdef int32_t* places = self.places.data()
        cdef Extent doc
        cdef int8_t kind, pending
        for number in range(<Py_ssize_t>self.extents.size()):
            self.firsts.append(word)
            doc = self.extents[number]
            doc.first_word = word
            pending = 2  # 2 overrules the next word's mark, 1 does not
            for n in range(doc.first_token, doc.end_token):
                token = &tokens[n]
                kind = kinds[token.row]
                if kind >= SPACE:
                    pending = max(pending, <int8_t>(2 if token.mark == 1 else kind == BLANK_LINE))
                    if word > doc.first_word:
                        spaces[word - 1] = True
                else:
                    places[word], rows[word] = n, token.row
                    starts[word] = 1 if pending == 2 or (pending and not token.mark) else token.mark
                    spaces[word] = token.has_space | (n + 1 == doc.end_token)
                    pending, word = 0, word + 1
            doc.end_word = word
            self.extents[number] = doc
