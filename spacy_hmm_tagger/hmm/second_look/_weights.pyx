# distutils: language = c++
# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The log-linear model: learning and storing its weights, and turning scores into probabilities."""

import numpy as np

cimport cython
from libc.math cimport INFINITY, exp, fabsf, lround, sqrtf
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

cdef int LARGEST = (1 << 15 - CHECK_BITS) - 1
cdef float NEGLIGIBLE_ERROR = 0.005


@cython.final
cdef class Weights:
    def __init__(self, slots, Py_ssize_t n_columns):
        homes = len(slots) - n_columns
        if homes < 1 or homes & (homes - 1):
            raise ValueError("a table of weights of an impossible size")
        self.array, self.slots, self.mask = slots, slots, homes - 1

    def store(self, const uint32_t[::1] features, const int64_t[::1] columns,
              const float[::1] values):
        cdef Py_ssize_t n
        cdef int16_t* slot
        cdef int weight
        for n in range(features.shape[0]):
            slot = &self.slots[row_of(features[n], self.mask) + columns[n]]
            weight = min(max(lround(values[n] * UNITS), -LARGEST), LARGEST)
            if abs(weight) > abs(slot[0] >> CHECK_BITS):
                slot[0] = weight * (CHECK + 1) + <int>(features[n] & CHECK)

    def of(self, const uint32_t[::1] features, int32_t column):
        cdef uint32_t feature
        return np.array([
            weight_in(self.slots[row_of(feature, self.mask) + column], feature)
            for feature in features
        ]) / UNITS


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
