# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Multinomial logistic regression with sparse weights."""

import numpy as np

from libc.math cimport expf, sqrtf

from spacy_hmm_tagger._hash_index cimport expect, look_up, prefetch
from spacy_hmm_tagger.hmm.unknown._features cimport MOST_FEATURES

cdef float NEGLIGIBLE = -14  # the log of a probability that is not worth an `exp`


cdef class Maxent:
    def __init__(self, hashes, offsets, tags, weights, int n_labels, double ratio, int most,
                 double occurrences=1):
        sizes = np.diff(offsets)
        if not (
            len(sizes) == len(hashes) > 0
            and offsets[0] == 0
            and offsets[len(sizes)] == len(tags) == len(weights)
            and (sizes > 0).all()
            and ((tags >= 0) & (tags < n_labels)).all()
            and (np.abs(weights) < 1e6).all()
        ):
            raise ValueError("inconsistent guesser weights")
        self.offsets, self.tags, self.weights, self.n_labels = offsets, tags, weights, n_labels
        self.ratio, self.most, self.occurrences = ratio, most, occurrences
        self.index = HashIndex(len(hashes))
        self.index.add(hashes)
        self.shares = np.empty(n_labels, dtype=np.float32)

    cdef void _softmax(self, const int32_t* features, int64_t count, float* p) noexcept nogil:
        cdef int tag, n = self.n_labels
        cdef int64_t i, first, size
        cdef const float* weights
        cdef float best, total = 0
        for tag in range(n):
            p[tag] = 0
        for i in range(count):
            first = self.offsets[features[i]]
            size, weights = self.offsets[features[i] + 1] - first, &self.weights[first]
            if size == n:  # a full row, which the compiler can vectorise
                for tag in range(n):
                    p[tag] += weights[tag]
            else:
                for tag in range(size):
                    p[self.tags[first + tag]] += weights[tag]
        best = p[0]
        for tag in range(n):
            best = max(best, p[tag])
        for tag in range(n):
            p[tag] = expf(p[tag] - best) if p[tag] - best > NEGLIGIBLE else 0
            total += p[tag]
        for tag in range(n):
            p[tag] /= total

    def train_epoch(
        self, const int64_t[::1] order, const int64_t[::1] starts, const int32_t[::1] features,
        targets, const float[::1] penalties, float[::1] squares, float rate,
    ):
        cdef const int64_t[::1] target_offsets = targets[0], target_tags = targets[1]
        cdef const double[::1] shares = targets[2]
        cdef float[::1] errors = np.empty(self.n_labels, dtype=np.float32)
        cdef float[::1] gathered = np.empty(self.n_labels, dtype=np.float32)
        cdef int64_t step, word, i, first, size, tag
        cdef float gradient, penalty
        cdef float* error
        cdef float* weights
        cdef float* square
        with nogil:
            for step in range(order.shape[0]):
                word = order[step]
                self._softmax(&features[starts[word]], starts[word + 1] - starts[word], &errors[0])
                for i in range(target_offsets[word], target_offsets[word + 1]):
                    errors[target_tags[i]] -= shares[i]
                for i in range(starts[word], starts[word + 1]):
                    first = self.offsets[features[i]]
                    size, penalty = self.offsets[features[i] + 1] - first, penalties[features[i]]
                    weights, square, error = &self.weights[first], &squares[first], &errors[0]
                    if size < self.n_labels:
                        error = &gathered[0]
                        for tag in range(size):
                            error[tag] = errors[self.tags[first + tag]]
                    for tag in range(size):  # AdaGrad (Duchi, Hazan and Singer 2011)
                        gradient = error[tag] + penalty * weights[tag]
                        square[tag] += gradient * gradient
                        weights[tag] -= rate * gradient / sqrtf(square[tag])

    cdef int guess(
        self, const uint64_t* hashes, int count, Listed seen, int64_t* tags, double* values
    ) noexcept:
        """Writes the likely tags, in order, with their probabilities. Returns how many."""
        cdef int32_t[MOST_FEATURES] features
        cdef float* p = &self.shares[0]
        cdef int i, tag, weakest, size = 0, n = 0
        cdef double total, floor = 0
        for i in range(count):  # each loop asks for the memory that the next one reads
            expect(self.index, hashes[i])
        for i in range(count):
            features[n] = look_up(self.index, hashes[i])
            prefetch(&self.offsets[max(features[n], 0)])
            n += features[n] >= 0
        for i in range(n):
            prefetch(&self.weights[self.offsets[features[i]]])
            prefetch(&self.tags[self.offsets[features[i]]])
        self._softmax(features, n, p)
        total = add_counts(p, seen, self.occurrences)
        for tag in range(self.n_labels):
            floor = max(floor, <double>p[tag])
        floor /= self.ratio
        for tag in range(self.n_labels):
            if p[tag] < floor:
                continue
            if size < self.most + seen.size:
                tags[size], values[size] = tag, p[tag] / total
                size += 1
                continue
            weakest = 0
            for i in range(size):
                if values[i] < values[weakest]:
                    weakest = i
            if p[tag] / total > values[weakest]:
                for i in range(weakest, size - 1):
                    tags[i], values[i] = tags[i + 1], values[i + 1]
                tags[size - 1], values[size - 1] = tag, p[tag] / total
        return size

    def predict(self, const int64_t[::1] starts, const uint64_t[::1] hashes, seen):
        cdef Lists counts = Lists(seen)
        cdef Py_ssize_t word, count, n_words = starts.shape[0] - 1
        offsets = np.zeros(n_words + 1, dtype=np.int64)
        tags = np.empty(n_words * self.most + len(seen.tags), dtype=np.int64)
        values = np.empty(len(tags))
        cdef int64_t[::1] ends = offsets, out_tags = tags
        cdef double[::1] out = values
        for word in range(n_words):
            count = min(starts[word + 1] - starts[word], <int64_t>MOST_FEATURES)
            ends[word + 1] = ends[word] + self.guess(
                &hashes[starts[word]], count, counts.of(word),
                &out_tags[ends[word]], &out[ends[word]],
            )
        return offsets, tags[: ends[n_words]].copy(), values[: ends[n_words]].copy()


cdef inline double add_counts(float* guess, Listed seen, double occurrences) noexcept:
    """Adds the word's counts, in units of what the guess is worth. Returns the sum."""
    cdef double total = 1
    cdef int i
    for i in range(seen.size):
        guess[seen.tags[i]] += seen.values[i] / occurrences
        total += seen.values[i] / occurrences
    return total


cdef class Lists:
    def __init__(self, candidates):
        self.offsets, self.tags, self.values = candidates

    cdef Listed of(self, Py_ssize_t word) noexcept:
        """A negative number has no tags."""
        if word < 0:
            return Listed(NULL, NULL, 0)
        cdef int64_t first = self.offsets[word]
        return Listed(&self.tags[first], &self.values[first], self.offsets[word + 1] - first)
