"""How a word is written, in brief. Both taggers ask this of every new word."""


cpdef str hmm_shape(str word):
    if not word:
        return "."
    cdef Py_UCS4 first = word[0]
    if first.isupper():
        kind = "A" if len(word) > 1 and word.isupper() else "X"
    else:
        kind = "x" if first.isalpha() else "d" if first.isdigit() else "."
    return kind + word[len(word) - 1 :].lower()


cpdef str brill_shape(str word):
    cdef Py_UCS4 letter
    cdef Py_ssize_t letters = 0, small = 0, digits = 0
    for letter in word:
        if u"a" <= letter <= u"z":
            letters, small = letters + 1, small + 1
        else:
            letters, digits = letters + <bint>letter.isalpha(), digits + <bint>letter.isdigit()
    if not letters:
        return "number" if digits else "symbol"
    if (<Py_UCS4>word[0]).isupper():
        is_upper = not small and letters == len(word) > 1 and word.isupper()
        return "upper" if is_upper else "capitalised"
    return "lower" if letters == len(word) and (small == letters or word == word.lower()) else "mixed"
