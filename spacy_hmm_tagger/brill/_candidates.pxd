# The learner's candidate rules, and hash tables that find them by their context.

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp
from libcpp.vector cimport vector

cdef enum:
    MAX_SLOTS = 4  # as in templates.py
    PROPOSED = 0  # the table of all candidates
    COUNTED = 1  # the table of those whose breaks are counted, small enough to stay in the cache

# All of a rule but its new tag. Unused values are 0.
cdef struct Context:
    int32_t template_id
    int32_t old_tag
    int32_t values[MAX_SLOTS]

cdef struct Candidate:
    Context context
    int32_t new_tag
    int32_t fixed
    int32_t broke  # 0 until is_counted
    int32_t sibling[2]  # in each table, the next candidate with the same context, or -1
    int32_t version  # the last round that changed the counts
    uint8_t is_counted

cdef struct Bucket:
    uint32_t hash
    int32_t candidate  # -1 if empty

# Open addressing, from a context to its first candidate. The size is a power of two.
cdef struct Table:
    vector[Bucket] buckets
    size_t load


cdef inline uint32_t hash_of(const Context* context) noexcept nogil:
    cdef uint64_t mixed = <uint32_t>context.old_tag
    cdef int k
    for k in range(MAX_SLOTS):
        mixed = mixed * <uint64_t>0x9E3779B97F4A7C15ULL + <uint32_t>context.values[k]
    return ((mixed ^ (mixed >> 32)) * <uint64_t>0xD6E8FEB86659FD93ULL) >> 32


cdef inline Bucket* find(
    Table* table, const Candidate* candidates, const Context* context
) noexcept nogil:
    """The context's bucket, or the empty one where it belongs."""
    cdef Bucket* buckets = table.buckets.data()
    cdef uint32_t hash = hash_of(context)
    cdef size_t mask = table.buckets.size() - 1, k = hash & mask
    while buckets[k].candidate >= 0 and (
        buckets[k].hash != hash
        or memcmp(&candidates[buckets[k].candidate].context, context, sizeof(Context))
    ):
        k = (k + 1) & mask
    return &buckets[k]


cdef inline int insert(
    Table* table, int which, Candidate* candidates, int32_t candidate
) except -1 nogil:
    cdef Bucket* bucket = find(table, candidates, &candidates[candidate].context)
    table.load += bucket.candidate < 0
    candidates[candidate].sibling[which] = bucket.candidate
    bucket[0] = Bucket(hash_of(&candidates[candidate].context), candidate)
    if table.load * 3 > table.buckets.size():
        resize(table, table.buckets.size() * 2)
    return 0


cdef inline int resize(Table* table, size_t size) except -1 nogil:
    cdef vector[Bucket] old
    cdef size_t j, k
    old.swap(table.buckets)
    table.buckets.resize(size, Bucket(0, -1))
    for j in range(old.size()):
        if old[j].candidate >= 0:
            k = old[j].hash & (size - 1)
            while table.buckets[k].candidate >= 0:
                k = (k + 1) & (size - 1)
            table.buckets[k] = old[j]
    return 0
