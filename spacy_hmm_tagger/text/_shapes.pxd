cpdef str hmm_shape(str word)
cpdef str brill_shape(str word)
