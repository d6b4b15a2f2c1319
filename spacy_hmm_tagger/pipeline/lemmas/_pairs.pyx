# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The lemma of each pair of word and tag that has come, by spaCy's string ids."""

from libc.stdint cimport UINT64_MAX, int32_t, uint64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport HashIndex, expect, look_up, prefetch
from spacy_hmm_tagger.pipeline.arrays._doc_array cimport DocArray, TokenC


cdef struct Pair:
    uint64_t lemma
    uint64_t last_run  # in which its string was stored


cdef inline uint64_t key_of(uint64_t word, uint64_t tag) noexcept:
    return word * <uint64_t>0xFF51AFD7ED558CCDULL + tag


cdef class Lemmas:
    cdef vector[uint64_t] ids  # of all tokens, end to end
    cdef vector[Py_ssize_t] sizes

    def write(self, docs):
        cdef const uint64_t* ids = self.ids.data()
        cdef DocArray array = DocArray.__new__(DocArray)
        cdef Py_ssize_t number, n
        if len(docs) != <Py_ssize_t>self.sizes.size():
            raise ValueError("the lemmas are those of other documents")
        for number, doc in enumerate(docs):
            array.reopen(doc, self.sizes[number])
            for n in range(array.size):
                array.tokens[n].lemma = ids[n]
            array.commit()
            ids += array.size


cdef class PairCache:
    """Starts afresh when it is full. It holds nothing that a memory zone could free."""

    cdef HashIndex index
    cdef vector[Pair] pairs
    cdef list lemmas  # None for the word itself
    cdef dict tags
    cdef object find_lemma
    cdef Py_ssize_t most_pairs
    cdef uint64_t run  # counts the stretches in which no stored string can have gone
    cdef object lasting_vocab  # that of this run, unless a memory zone may free its strings

    def __init__(self, find_lemma, Py_ssize_t most_pairs):
        self.find_lemma, self.most_pairs = find_lemma, most_pairs
        self.clear()

    cdef clear(self):
        self.index, self.lemmas, self.tags = HashIndex(), [], {}
        self.pairs.clear()

    def __len__(self):
        return len(self.lemmas)

    def lemmas_of(self, docs, bint overwrite):
        cdef Lemmas result = Lemmas.__new__(Lemmas)
        cdef DocArray array = DocArray.__new__(DocArray)
        cdef uint64_t* out
        vocab = strings = None
        for doc in docs:
            if doc.vocab is not vocab:
                vocab, strings = doc.vocab, doc.vocab.strings
                self.run += vocab is not self.lasting_vocab
                self.lasting_vocab = None if vocab.in_memory_zone else vocab
            array.open(doc)
            result.sizes.push_back(array.size)
            result.ids.resize(result.ids.size() + array.size)
            out = result.ids.data() + result.ids.size() - array.size
            if not self.fill(array.tokens, array.size, out, overwrite, strings):
                return None
        return result

    cdef int fill(self, const TokenC* tokens, Py_ssize_t size, uint64_t* out, bint overwrite,
                  strings) except -1:
        """False if there are tokens and none has a tag."""
        cdef uint64_t word, tag, key
        cdef Py_ssize_t token
        cdef int32_t row
        cdef bint has_tags = size == 0
        for token in range(size):  # each loop asks for the memory that the next one reads
            key = key_of(tokens[token].lex.orth, tokens[token].tag)
            expect(self.index, key)
        for token in range(size):
            key = key_of(tokens[token].lex.orth, tokens[token].tag)
            row = look_up(self.index, key)
            prefetch(self.pairs.data() + max(row, 0))
        for token in range(size):
            word, tag = tokens[token].lex.orth, tokens[token].tag
            out[token] = tokens[token].lemma
            has_tags |= tag != 0
            if tag == 0 or (out[token] and not overwrite):
                continue
            row = look_up(self.index, key_of(word, tag))
            if row < 0:
                row = self.add(word, tag, strings)
            out[token] = self.pairs[row].lemma
            if self.pairs[row].last_run < self.run:
                strings.add(self.lemmas[row])
                self.pairs[row].last_run = self.run
        return has_tags

    cdef int32_t add(self, uint64_t word_id, uint64_t tag_id, strings) except -1:
        if len(self.lemmas) >= self.most_pairs:
            self.clear()
        if (tag := self.tags.get(tag_id)) is None:
            tag = self.tags[tag_id] = strings[tag_id]
        cdef str word = strings[word_id], lemma = self.find_lemma(word, tag)
        if lemma == word:  # then the document has the string in every run
            self.pairs.push_back(Pair(word_id, UINT64_MAX))
            self.lemmas.append(None)
        else:
            self.pairs.push_back(Pair(strings.add(lemma), self.run))
            self.lemmas.append(lemma)
        return self.index.insert(key_of(word_id, tag_id))
