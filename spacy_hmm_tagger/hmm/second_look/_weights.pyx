# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The log-linear model: learning and storing its weights, and turning scores into probabilities."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, exp, fabsf, sqrtf
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport prefetch

cdef float NEGLIGIBLE_ERROR = 0.02


cdef int shift_for(Py_ssize_t n_slots, Py_ssize_t n_columns) except -1:
    rows = <object>(n_slots - n_columns)
    if rows < 1 or rows & (rows - 1) or rows >> 32:
        raise ValueError("a table of weights of an impossible size")
    return 33 - rows.bit_length()


@cython.final
cdef class Weights:
    def __init__(self, slots, Py_ssize_t n_columns):
        self.slots, self.shift = slots, shift_for(len(slots), n_columns)

    def of(self, const uint32_t[::1] features, int32_t column):
        cdef uint32_t feature
        slots = [self.slots[row_of(feature, self.shift) + column] for feature in features]
        return np.array(slots) / UNITS


def slots_of(weights):
    return np.rint(weights * <int>UNITS).clip(-127, 127).astype(np.int8)


def calibrate(posteriors, const int64_t[:] unsure, double temperature, double floor):
    cdef const int64_t[::1] offsets = posteriors.offsets
    cdef double[::1] shares = posteriors.values
    cdef Py_ssize_t word, item, first, last, n = 0
    with nogil:
        for word in range(offsets.shape[0] - 1):
            first, last = offsets[word], offsets[word + 1]
            if n < unsure.shape[0] and unsure[n] == word:
                for item in range(first, last):
                    shares[item] /= temperature
                softmax(&shares[first], last - first)
                n += 1
            for item in range(first, last):
                shares[item] = (shares[item] + floor) / (1 + floor * (last - first))


cdef inline void softmax(double* scores, Py_ssize_t size) noexcept nogil:
    cdef double top = -INFINITY, total = 0
    cdef Py_ssize_t n
    for n in range(size):
        top = max(top, scores[n])
    for n in range(size):
        scores[n] = exp(scores[n] - top)
        total += scores[n]
    for n in range(size):
        scores[n] /= total


def train_epoch(const int64_t[::1] order, options, const int32_t[::1] gold,
                const uint32_t[:, ::1] features, float[:, ::1] state, int n_columns, float rate):
    cdef const int64_t[::1] offsets = options.offsets, tags = options.tags
    cdef const double[::1] base = options.values
    cdef int shift = shift_for(state.shape[0], n_columns)
    cdef Py_ssize_t step, word, item, first, last, n, size = features.shape[1]
    cdef Py_ssize_t n_steps = order.shape[0]
    cdef vector[double] scores
    cdef const uint32_t* own
    cdef float error, total
    cdef float* column
    cdef float* weight
    with nogil:
        for step in range(n_steps):
            # Each of these needs what the one before it fetched, a step earlier.
            word = order[min(step + 3, n_steps - 1)]
            prefetch(&offsets[word])
            prefetch(&gold[word])
            for n in range((size + 15) // 16):
                prefetch(&features[word, 16 * n])
            prefetch(&features[word, size - 1])
            word = order[min(step + 2, n_steps - 1)]
            prefetch(&tags[offsets[word]])
            prefetch(&base[offsets[word]])
            word = order[min(step + 1, n_steps - 1)]
            own = &features[word, 0]
            for item in range(offsets[word], offsets[word + 1]):
                column = &state[tags[item], 0]
                for n in range(size):
                    prefetch(column + 2 * row_of(own[n], shift))

            word = order[step]
            first, last, own = offsets[word], offsets[word + 1], &features[word, 0]
            scores.resize(last - first)
            for item in range(first, last):
                total, column = 0, &state[tags[item], 0]
                for n in range(size):
                    total += column[2 * row_of(own[n], shift)]
                scores[item - first] = base[item] + total
            softmax(scores.data(), last - first)
            for item in range(first, last):
                error = scores[item - first] - (tags[item] == gold[word])
                if fabsf(error) < NEGLIGIBLE_ERROR:
                    continue
                column = &state[tags[item], 0]
                for n in range(size):  # AdaGrad (Duchi, Hazan and Singer 2011)
                    weight = column + 2 * row_of(own[n], shift)
                    weight[1] += error * error
                    weight[0] -= rate * error / sqrtf(weight[1])
