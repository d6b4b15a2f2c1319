# What a feature can read of a word. Saved weights are keyed by these values: a change in one
# of them changes the format.

cdef enum:  # in the order of `templates.TRAITS`
    WORD, SHAPE, CASE, SUFFIX, LIKELY_TAGS, FREQUENCY
    CLASS, CLASS8, LOWER_CLASS, TITLE_CLASS
    TAG, SPACING  # these depend on the place in the text, and so are not in the table

cdef enum:
    TABLE_WIDTH = TAG
    AMBIGUOUS_MARK = 1  # a bit of LIKELY_TAGS
