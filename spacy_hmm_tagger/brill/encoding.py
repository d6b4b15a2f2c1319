"""The numbers that stand for more than a tag or a fact in the kernels (see _text.pxd)."""

TAG_COLUMN = -1
ANY_TAG = -1
BOUNDARY = -2
NO_TAG = -1
