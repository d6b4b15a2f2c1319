"""The cache of word types, and its bounds."""

from ._word_cache import WordCache as WordCache

# A cache that has outgrown either bound is dropped after the batch.
MAX_CACHED_WORDS = 200_000
MAX_TABLE_BYTES = 64_000_000
