# distutils: language = c++
# cython: boundscheck=False, wraparound=False
"""What some documents hold, end to end, which of their tokens are words, and what changed."""

from spacy import attrs

from libc.string cimport memcpy

from spacy_hmm_tagger._arrays cimport BOOL, INT8, INT32, data_of, first_byte, new_array, new_columns
from spacy_hmm_tagger.text._boundaries cimport BLANK_LINE, SPACE

cdef enum:
    ORTH, SENT_START, TAG, POS, SPACY, LEMMA

cdef tuple READ = (attrs.ORTH, attrs.SENT_START, attrs.TAG, attrs.POS, attrs.SPACY)
cdef tuple READ_ALL = (*READ, attrs.LEMMA)
cdef tuple WRITE = (  # by `unwritten`
    (), (attrs.TAG, attrs.POS), (attrs.LEMMA,), (attrs.TAG, attrs.POS, attrs.LEMMA)
)


cdef class Tokens:
    def __init__(self, list docs, WordCache cache not None, bint with_lemmas=False):
        cdef Py_ssize_t size = 0
        for doc in docs:
            size += len(doc)
        self.cache = cache
        self.tokens.reserve(size)
        self.lemmas.reserve(size * with_lemmas)
        self.unwritten.resize(len(docs))
        for doc in docs:
            self._read(doc, with_lemmas)
        cache.add_waiting()
        self._find_words()

    cdef _read(self, doc, bint with_lemmas):
        array, strings = doc.to_array(READ_ALL if with_lemmas else READ), None
        cdef Py_ssize_t n, first = self.tokens.size(), size = len(array)
        cdef Py_ssize_t width = LEMMA + with_lemmas
        cdef const uint64_t* values = <uint64_t*>data_of(array, 8 * width * size)
        for n in range(size):
            self.cache.expect(values[width * n + ORTH])
        self.tokens.resize(first + size)
        self.lemmas.resize((first + size) * with_lemmas)
        cdef uint64_t annotated = 0
        cdef Token* token = self.tokens.data() + first
        for n in range(size):
            # Field by field, since copying a whole that was just written stalls the processor.
            token[n].orth, token[n].has_space = values[width * n + ORTH], values[width * n + SPACY]
            token[n].tag, token[n].pos = values[width * n + TAG], values[width * n + POS]
            token[n].mark = values[width * n + SENT_START]
            annotated |= token[n].tag | token[n].pos
        for n in range(size * with_lemmas):
            self.lemmas[first + n] = values[width * n + LEMMA]
        for n in range(size):
            token[n].row = self.cache.find(token[n].orth)
            if token[n].row < 0:
                strings = doc.vocab.strings if strings is None else strings
                token[n].row = self.cache.insert(token[n].orth, strings[token[n].orth])
        self.is_annotated |= annotated != 0
        self.extents.push_back(Extent(first, first + size, 0, 0))

    cdef read_lemmas(self, docs):
        """From now on they come with the first reading, which is cheaper than a second."""
        self.cache.reads_lemmas = True
        if self.lemmas.size() == self.tokens.size():
            return
        if any([doc.has_annotation("LEMMA") for doc in docs if len(doc)]):
            self.lemmas = [lemma for doc in docs for lemma in doc.to_array("LEMMA").tolist()]
        self.lemmas.resize(self.tokens.size())

    cpdef write(self, docs):
        """Give the documents, which may be only the first few, what has changed."""
        cdef Py_ssize_t number, n, first, size
        cdef uint64_t* column
        cdef const Token* tokens
        cdef tuple names
        for number in range(min(len(docs), <Py_ssize_t>self.unwritten.size())):
            if not self.unwritten[number]:
                continue
            first, names = self.extents[number].first_token, WRITE[self.unwritten[number]]
            size, tokens = self.extents[number].end_token - first, self.tokens.data() + first
            values = new_columns(size, len(names))
            column = <uint64_t*>first_byte(values)
            if self.unwritten[number] & TAGS:
                for n in range(size):
                    column[n], column[size + n] = tokens[n].tag, tokens[n].pos
                column += 2 * size
            if self.unwritten[number] & LEMMAS:
                memcpy(column, self.lemmas.data() + first, 8 * size)
            self.unwritten[number] = 0
            docs[number].from_array(names, values)

    cdef _find_words(self):
        cdef const int8_t* kinds = self.cache.kinds.data()
        cdef const int32_t* lengths = self.cache.lengths.data()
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
        cdef Place* places = self.places.data()
        cdef Extent doc
        cdef int32_t character
        cdef int8_t kind, pending
        for number in range(<Py_ssize_t>self.extents.size()):
            self.firsts.append(word)
            doc, character = self.extents[number], 0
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
                    places[word], rows[word] = Place(n, character), token.row
                    starts[word] = 1 if pending == 2 or (pending and not token.mark) else token.mark
                    spaces[word] = token.has_space | (n + 1 == doc.end_token)
                    pending, word = 0, word + 1
                character += lengths[token.row] + token.has_space
            doc.end_word = word
            self.extents[number] = doc
