"""The hidden Markov model: counts, smoothing, unknown words, decoder and ARPA text."""
