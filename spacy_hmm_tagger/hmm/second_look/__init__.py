"""The log-linear rescoring of the words that the HMM is unsure of."""
