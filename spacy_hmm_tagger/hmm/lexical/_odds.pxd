# Scores the places where a sentence may begin in text without sentence marks. The search decides.

from libc.math cimport log
from libc.stdint cimport int8_t, int32_t, uint8_t

from spacy_hmm_tagger.text._boundaries cimport SINGLE_QUOTE, WORD_WITH_STOP

cdef enum:
    NEVER = -10000


cdef struct Odds:  # what a word adds to the log odds of a boundary before it, and after it
    float start, end
    int8_t kind  # for the sentence rule
    uint8_t is_mark  # without letters
    uint8_t has_stop  # as "40." and "U.S.", whose stop may also be the sentence's


cdef inline double share(const double[:, ::1] counts, int32_t key, double fallback) noexcept:
    """Hits among the total, with the fallback counted as three observations."""
    return (counts[key, 0] + 3 * fallback) / (counts[key, 1] + 3) if key >= 0 else fallback


cdef inline double log_odds(double probability) noexcept nogil:
    probability = min(max(probability, 1e-9), 1 - 1e-9)
    return log(probability / (1 - probability))


cdef inline void score_with_rule(
    const Odds* words, const uint8_t* spaces, const uint8_t* by_rule, Py_ssize_t size,
    int8_t* marks, float* scores,
) noexcept nogil:
    """Gives each mark of 0 a score, and makes it -1 where the search need not try a boundary.

    The weights maximise sentence F on held-out English and German text. The word before counts
    for little, since the search knows from its tag whether it can end a sentence.
    """
    cdef Py_ssize_t word
    cdef bint closes = True  # whether only marks that close a sentence remain before the next
    for word in range(size - 1, 0, -1):
        closes &= SINGLE_QUOTE <= words[word].kind != WORD_WITH_STOP
        if marks[word] == 0:
            if by_rule[word]:
                scores[word] = 0.9 * words[word].start + 4
            elif (
                not spaces[word - 1]
                or (closes and words[word - 1].kind >= SINGLE_QUOTE)
                or (by_rule[word - 1] and words[word - 1].is_mark)  # such as an opening quote
            ):
                scores[word] = NEVER
            elif words[word - 1].has_stop:
                scores[word] = 0.9 * words[word].start
            else:
                scores[word] = 0.9 * words[word].start + 0.2 * words[word - 1].end - 1.5
            marks[word] = -(scores[word] < -1.5 and not by_rule[word])
        closes |= by_rule[word]


cdef inline void score_without_rule(
    const Odds* words, Py_ssize_t size, int8_t* marks, float* scores
) noexcept nogil:
    """The same for the textbook model, and for one that was saved in format version 1."""
    cdef Py_ssize_t word
    cdef float odds
    for word in range(1, size):
        if marks[word] == 0:
            odds = words[word - 1].end + words[word].start
            marks[word], scores[word] = -(odds < -3), 0.25 * odds
