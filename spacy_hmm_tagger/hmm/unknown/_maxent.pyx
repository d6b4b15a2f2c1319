# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Multinomial logistic regression with sparse weights."""

import numpy as np

from libc.math cimport expf, sqrtf
from libc.stdint cimport int32_t, int64_t

from spacy_hmm_tagger._hash_index cimport prefetch

cdef float NEGLIGIBLE = -14  # the log of a probability that is not worth an `exp`


cdef class Maxent:
    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] tags
    cdef float[::1] weights
    cdef int n_labels

    def __init__(self, offsets, tags, weights, int n_labels):
        sizes = np.diff(offsets)
        if not (
            len(sizes) > 0
            and offsets[0] == 0
            and offsets[len(sizes)] == len(tags) == len(weights)
            and (sizes > 0).all()
            and ((tags >= 0) & (tags < n_labels)).all()
            and (np.abs(weights) < 1e6).all()
        ):
            raise ValueError("inconsistent guesser weights")
        self.offsets, self.tags, self.weights, self.n_labels = offsets, tags, weights, n_labels

    cdef void _softmax(self, const int32_t* features, int64_t count, float* p) noexcept nogil:
        cdef int tag, n = self.n_labels
        cdef int64_t i, first, size
        cdef const float* weights
        cdef float best, total = 0
        for tag in range(n):
            p[tag] = 0
        for i in range(count):
            if features[i] < 0:
                continue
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

    def predict(
        self, const int64_t[::1] starts, const int32_t[::1] features, seen, double ratio, int most
    ):
        cdef const int64_t[::1] seen_offsets = seen[0], seen_tags = seen[1]
        cdef const double[::1] seen_counts = seen[2]
        cdef Py_ssize_t n_words = starts.shape[0] - 1
        offsets = np.zeros(n_words + 1, dtype=np.int64)
        tags = np.empty(n_words * most + seen_tags.shape[0], dtype=np.int64)
        values = np.empty(len(tags))
        cdef int64_t[::1] ends = offsets, out_tags = tags
        cdef double[::1] out = values
        cdef float[::1] p = np.empty(self.n_labels, dtype=np.float32)
        cdef int64_t word, i, tag, size = 0, room, weakest
        cdef double total, floor
        with nogil:
            for word in range(n_words):
                for i in range(starts[min(word + 2, n_words)], starts[min(word + 3, n_words)]):
                    prefetch(&self.offsets[max(features[i], 0)])
                for i in range(starts[word + 1], starts[min(word + 2, n_words)]):
                    prefetch(&self.weights[self.offsets[max(features[i], 0)]])
                    prefetch(&self.tags[self.offsets[max(features[i], 0)]])
                self._softmax(&features[starts[word]], starts[word + 1] - starts[word], &p[0])
                total, floor = 1, 0
                for i in range(seen_offsets[word], seen_offsets[word + 1]):
                    p[seen_tags[i]] += seen_counts[i]
                    total += seen_counts[i]
                for tag in range(self.n_labels):
                    floor = max(floor, <double>p[tag])
                floor /= ratio
                room = most + seen_offsets[word + 1] - seen_offsets[word]
                for tag in range(self.n_labels):
                    if p[tag] < floor:
                        continue
                    if size - ends[word] < room:
                        out_tags[size], out[size] = tag, p[tag] / total
                        size += 1
                        continue
                    weakest = ends[word]
                    for i in range(ends[word], size):
                        if out[i] < out[weakest]:
                            weakest = i
                    if p[tag] / total > out[weakest]:
                        for i in range(weakest, size - 1):  # keeps the tags in order
                            out_tags[i], out[i] = out_tags[i + 1], out[i + 1]
                        out_tags[size - 1], out[size - 1] = tag, p[tag] / total
                ends[word + 1] = size
        return offsets, tags[:size].copy(), values[:size].copy()
