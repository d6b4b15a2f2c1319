# What a feature can read of a word. Saved weights are keyed by these values: a change in one
# of them changes the format.

cdef enum:  # in the order of `templates.TRAITS`
    WORD, SHAPE, CASE, LIKELY_TAGS, FREQUENCY, CASE_COUNTS, SUFFIX, PREFIX
    CLASS, USUAL_CLASS, TITLE_CLASS, CASE_RANKS, PARTS
    KIND  # the bits below
    TAG, SPACING, FIRST, CAPITALS, STYLE  # these depend on the text, and are not in the table

cdef enum:
    TABLE_WIDTH = TAG

cdef enum:
    AMBIGUOUS_MARK = 1
    CAPITALISED = 2
    NAME = 4  # capitalised, and in no other case in training
    COMMON = 8
    ALPHABETIC = 16
