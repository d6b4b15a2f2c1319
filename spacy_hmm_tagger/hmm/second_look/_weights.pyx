# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The log-linear model: learning its weights, storing them, and scoring with them."""

import numpy as np

from libc.math cimport INFINITY, exp, fabsf, log, lround, sqrtf
from libc.stdint cimport int16_t, int32_t, int64_t, uint32_t
from libcpp.vector cimport vector

from spacy_hmm_tagger._hash_index cimport prefetch

# A slot has a weight in its upper bits and a few bits of the feature's hash in the others. The
# rest of the hash gives the slot for tag 0, and those for the other tags follow it.
cdef enum:
    CHECK_BITS = 6
    CHECK = (1 << CHECK_BITS) - 1
    LARGEST = (1 << 15 - CHECK_BITS) - 1

cdef double UNIT = 1.0 / 128
cdef float NEGLIGIBLE_ERROR = 0.005


cdef class Weights:
    cdef readonly object array
    cdef int16_t[::1] slots
    cdef uint32_t mask

    def __init__(self, slots, Py_ssize_t n_columns):
        homes = len(slots) - n_columns
        if homes < 1 or homes & (homes - 1):
            raise ValueError("a table of weights of an impossible size")
        self.array, self.slots, self.mask = slots, slots, homes - 1

    cdef inline int16_t* _row(self, uint32_t feature) noexcept nogil:
        return &self.slots[feature >> CHECK_BITS & self.mask]

    def store(self, const uint32_t[::1] features, const int64_t[::1] columns,
              const float[::1] values):
        cdef Py_ssize_t n
        cdef int16_t* slot
        cdef int weight
        for n in range(features.shape[0]):
            slot = self._row(features[n]) + columns[n]
            weight = min(max(lround(values[n] / UNIT), -LARGEST), LARGEST)
            if abs(weight) > abs(slot[0] >> CHECK_BITS):
                slot[0] = weight * (CHECK + 1) + <int>(features[n] & CHECK)

    cdef inline int _weight(self, uint32_t feature, int32_t column) noexcept nogil:
        cdef int slot = self._row(feature)[column]
        return (slot >> CHECK_BITS) & -<int>(((slot ^ feature) & CHECK) == 0)

    def of(self, const uint32_t[::1] features, int32_t column):
        return np.array([UNIT * self._weight(feature, column) for feature in features])

    def rescore(self, path, const int64_t[:] unsure, const uint32_t[:, ::1] features,
                const int32_t[::1] columns, double trust, double floor):
        cdef int32_t[::1] tags = path.tags
        cdef const int64_t[::1] offsets = path.posteriors.offsets, options = path.posteriors.tags
        cdef double[::1] shares = path.posteriors.values
        cdef Py_ssize_t n, template, item, first, last, best
        cdef int total, column
        with nogil:
            for n in range(unsure.shape[0]):
                for template in range(features.shape[1]):
                    prefetch(self._row(features[min(n + 1, unsure.shape[0] - 1), template]) + 16)
                first, last = offsets[unsure[n]], offsets[unsure[n] + 1]
                best = first
                for item in range(first, last):
                    total, column = 0, columns[options[item]]
                    for template in range(features.shape[1]):
                        total += self._weight(features[n, template], column)
                    shares[item] = trust * log(shares[item] + floor) + UNIT * total
                    best = item if shares[item] > shares[best] else best
                tags[unsure[n]] = options[best]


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
            else:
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


def train_epoch(const int64_t[::1] order, const int64_t[::1] offsets, const int64_t[::1] gold,
                const double[::1] base, const int32_t[:, ::1] numbers, float[:, ::1] state,
                float rate):
    cdef vector[double] scores
    cdef Py_ssize_t step, item, first, last, template
    cdef float error, total
    cdef float* weight
    with nogil:
        for step in range(order.shape[0]):
            first, last = offsets[order[step]], offsets[order[step] + 1]
            scores.resize(last - first)
            for item in range(first, last):
                total = 0
                for template in range(numbers.shape[1]):
                    total += state[numbers[item, template], 0]
                scores[item - first] = base[item] + total
            softmax(scores.data(), last - first)
            for item in range(first, last):
                error = scores[item - first] - (item == gold[order[step]])
                if fabsf(error) < NEGLIGIBLE_ERROR:
                    continue
                for template in range(numbers.shape[1]):  # AdaGrad (Duchi, Hazan and Singer 2011)
                    weight = &state[numbers[item, template], 0]
                    weight[1] += error * error
                    weight[0] -= rate * error / sqrtf(weight[1])
