from libc.stdint cimport int32_t, int64_t, uint8_t

from spacy_hmm_tagger._hash_index cimport HashIndex
from spacy_hmm_tagger.hmm.lexical._odds cimport Odds, OddsTable
from spacy_hmm_tagger.hmm.search._scores cimport Candidate, Entry
from spacy_hmm_tagger.hmm.search._stretches cimport Casing
from spacy_hmm_tagger.hmm.unknown._features cimport Features
from spacy_hmm_tagger.hmm.unknown._maxent cimport Lists, Maxent


cdef struct Detail:  # what the search itself does not need to know about an entry
    Casing casing
    Odds odds
    int32_t form, shape  # -1 for a new one
    int32_t twin_entry  # a plain entry's caseless one, 0 until it is needed, and the reverse
    uint8_t caseless, restricted, guessed


cdef class Entries:
    cdef readonly object model, entries, details, candidates
    cdef readonly list words
    cdef Entry* entry_at
    cdef Detail* detail_at
    cdef Candidate* candidate_at
    cdef int32_t* entry_of_row
    cdef object _entry_of_row
    cdef Py_ssize_t n_rows, n_candidates, row_room, entry_room, candidate_room
    cdef dict allowed  # by entry, the tags that the lexicon permits
    cdef object lexicon
    # Views of the model:
    cdef int n_labels
    cdef bint lexical, has_backoff, guesses, follows_rule
    cdef dict form_numbers, word_numbers, shape_numbers, label_numbers
    cdef list forms
    cdef Lists emissions, counts_in_any_case
    cdef const double[::1] backoff, unigrams, prior, log_prior, unknown_prior, form_totals
    cdef const int64_t[::1] word_of_form, shape_of_form
    cdef const uint8_t[::1] surprises
    cdef OddsTable odds
    cdef HashIndex word_rows, shape_rows
    cdef Features features
    cdef Maxent maxent, caseless_maxent
    # One word's tags and P(word | tag), on their way to becoming candidates:
    cdef int64_t[::1] tags
    cdef double[::1] values, dense

    cdef int32_t _new_entry(self, str word) except -1
    cdef int _add_word(self, str word) except -1
    cdef str _identify(self, str word, Detail* detail, int32_t* lower)
    cdef int32_t _caseless_entry(self, int32_t plain) except -1
    cdef int32_t _commonest_twin(self, int32_t form, str spelling) except -2
    cdef int _score(self, int32_t entry, bint initial) except -1
    cdef int _guess(self, Maxent maxent, str word, int place, int32_t pooled) except -1
    cdef int _emissions_of(self, int32_t form) noexcept
    cdef int _restrict(self, int32_t entry, int size) except -1
    cdef int _store(self, int32_t entry, bint initial, int size) except -1
    cdef int _make_room(self, Py_ssize_t rows, Py_ssize_t entries, Py_ssize_t candidates) except -1
