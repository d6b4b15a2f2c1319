# What a feature can read of a word. Saved weights are keyed by these values: a change in one
# of them changes the format.

cdef enum:  # in the order of `templates.TRAITS`
    FORM, WORD, SHAPE, CASE, PREFIX3, SUFFIX2, SUFFIX3, SUFFIX4, LIKELY_TAGS, FREQUENCY
    CLASS, CLASS4, CLASS6, CLASS8, LOWER_CLASS, TITLE_CLASS
    TAG, SPACING  # these depend on the place in the text, and so are not in the table

cdef enum:
    TABLE_WIDTH = 16
    AMBIGUOUS_MARK = 1  # a bit of LIKELY_TAGS
