# For kernels that run once a sentence: there, `np.empty` and memoryviews take longer than the work.

from libc.stdint cimport int8_t, int32_t

ctypedef fused Item:
    int8_t
    int32_t

cdef extern from *:
    """
    #define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
    #include <numpy/arrayobject.h>
    #define AS_ARRAY(object) ((PyArrayObject*)(object))
    #define is_contiguous(object) (PyArray_Check(object) && PyArray_ISCARRAY_RO(AS_ARRAY(object)))
    #define bytes_in(object) (PyArray_ITEMSIZE(AS_ARRAY(object)) * items_in(AS_ARRAY(object)))
    #define first_byte(object) PyArray_DATA(AS_ARRAY(object))
    static inline npy_intp items_in(PyArrayObject* array) {
        return PyArray_NDIM(array) == 1 ? PyArray_DIM(array, 0) : PyArray_SIZE(array);
    }
    """
    enum:
        BOOL "NPY_BOOL", INT8 "NPY_INT8", INT32 "NPY_INT32", INT64 "NPY_INT64"
        FLOAT "NPY_FLOAT", DOUBLE "NPY_DOUBLE"
    ctypedef Py_ssize_t npy_intp
    int PyArray_ImportNumPyAPI() except -1
    object PyArray_EMPTY(int dimensions, npy_intp* shape, int kind, bint by_columns)
    bint is_contiguous(object)
    Py_ssize_t bytes_in(object)
    void* first_byte(object)


cdef inline object new_array(npy_intp size, int kind):
    PyArray_ImportNumPyAPI()
    return PyArray_EMPTY(1, &size, kind, False)


cdef inline void* data_of(object array, Py_ssize_t nbytes) except? NULL:
    """The items of a contiguous array of this size. The caller keeps the array alive."""
    PyArray_ImportNumPyAPI()
    if not is_contiguous(array) or bytes_in(array) != nbytes:
        raise ValueError("the arrays differ in length, or one has the wrong type")
    return first_byte(array)


cdef inline object gather(const Item* items, size_t n_items, object row_array):
    """As `items[rows]`."""
    cdef Py_ssize_t n, size = len(row_array)
    cdef const int32_t* rows = <int32_t*>data_of(row_array, 4 * size)
    result = new_array(size, INT8 if Item is int8_t else INT32)
    cdef Item* found = <Item*>first_byte(result)
    for n in range(size):
        if <size_t>rows[n] >= n_items:
            raise IndexError("a word that was never added")
        found[n] = items[rows[n]]
    return result
