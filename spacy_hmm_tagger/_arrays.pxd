# For kernels that run once a sentence: there, making memoryviews takes longer than the work.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer


cdef inline void* data_of(object array, Py_ssize_t nbytes) except? NULL:
    """The items of a contiguous array of this size. The caller keeps the array alive."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* data = view.buf
    cdef bint fits = view.len == nbytes
    PyBuffer_Release(&view)
    if not fits:
        raise ValueError("the arrays differ in length, or one has the wrong type")
    return data
