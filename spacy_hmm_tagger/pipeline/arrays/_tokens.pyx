# distutils: language = c++
# cython: boundscheck=False, wraparound=False
"""What some documents hold, end to end, and which of their tokens are words."""

from spacy_hmm_tagger._arrays cimport BOOL, INT8, INT32, data_of, new_array
from spacy_hmm_tagger.text._boundaries cimport BLANK_LINE, SPACE

cdef enum:
    ORTH, SENT_START, TAG, POS, SPACY, N_COLUMNS

# Names are quicker than ids here: spaCy tests each item for an `upper` method.
cdef tuple READ = ("ORTH", "SENT_START", "TAG", "POS", "SPACY")


cdef class Tokens:
    def __init__(self, list docs, WordCache cache not None):
        cdef Py_ssize_t size = 0
        for doc in docs:
            size += len(doc)
        self.cache = cache
        self.tokens.reserve(size)
        for doc in docs:
            self._read(doc)
        cache.add_waiting()
        self._find_words()

    cdef _read(self, doc):
        array, strings = doc.to_array(READ), None
        cdef Py_ssize_t n, first = self.tokens.size(), size = len(array)
        cdef const uint64_t* values = <uint64_t*>data_of(array, 8 * N_COLUMNS * size)
        cdef int32_t row
        for n in range(size):
            self.cache.expect(values[N_COLUMNS * n + ORTH])
        for n in range(size):
            row = self.cache.find(values[ORTH])
            if row < 0:
                strings = doc.vocab.strings if strings is None else strings
                row = self.cache.insert(values[ORTH], strings[values[ORTH]])
            self.tokens.push_back(Token(
                values[ORTH], values[TAG], row, values[POS], values[SENT_START], values[SPACY] != 0
            ))
            self.is_annotated |= (values[TAG] | values[POS]) != 0
            values += N_COLUMNS
        self.extents.push_back(Extent(first, first + size, 0, 0))

    cdef _find_words(self):
        cdef const int8_t* kinds = self.cache.kinds.data()
        cdef const int32_t* lengths = self.cache.lengths.data()
        cdef Py_ssize_t number, n, word = 0, size = 0
        cdef Token token
        for token in self.tokens:
            size += kinds[token.row] < SPACE
        self.rows, self.starts = new_array(size, INT32), new_array(size, INT8)
        self.spaces, self.firsts = new_array(size, BOOL), []
        self.places.resize(size)
        cdef int32_t* rows = <int32_t*>data_of(self.rows, 4 * size)
        cdef int8_t* starts = <int8_t*>data_of(self.starts, size)
        cdef uint8_t* spaces = <uint8_t*>data_of(self.spaces, size)
        cdef Place* places = self.places.data()
        cdef const Token* tokens = self.tokens.data()
        cdef Extent doc
        cdef int32_t character
        cdef int8_t kind, pending
        for number in range(<Py_ssize_t>self.extents.size()):
            self.firsts.append(word)
            doc, character = self.extents[number], 0
            doc.first_word = word
            pending = 2  # 2 overrules the next word's mark, 1 does not
            for n in range(doc.first_token, doc.end_token):
                token = tokens[n]
                kind = kinds[token.row]
                if kind >= SPACE:
                    pending = max(pending, <int8_t>(2 if token.mark == 1 else kind == BLANK_LINE))
                    if word > doc.first_word:
                        spaces[word - 1] = True
                else:
                    places[word], rows[word] = Place(n, character), token.row
                    starts[word] = 1 if pending == 2 or (pending and not token.mark) else token.mark
                    spaces[word] = token.has_space | (n + 1 == doc.end_token)
                    pending, word = 0, word + 1
                character += lengths[token.row] + token.has_space
            doc.end_word = word
            self.extents[number] = doc
