/* The kernels for GF(2^m), as Python calls them. */
#include "functions.h"

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

/* totals += weights @ rows, given the 256 by 256 table of products. */
FUNCTION(combine_bytes)
{
    enum { PIECE = 1 << 17 }; /* stays in the cache from one row to the next */
    HELD table = {0}, weights = {0}, totals = {0};
    PyObject *rows;
    if (!PyArg_ParseTuple(args, "O&O&O!O&", bytes_in, &table, bytes_in, &weights, &PyList_Type,
                          &rows, bytes_out, &totals))
        return NULL;
    Py_ssize_t count = PyList_Size(rows), results = count ? weights.len / count : 0;
    Py_ssize_t width = results ? totals.len / results : 0;
    if (!require(table.len == 1 << 16, "a table of all products") ||
        !require(results * count == weights.len, "a weight for each row") ||
        !require(!count || results * width == totals.len, "totals of one length"))
        return NULL;
    for (Py_ssize_t done = 0; done < width; done += PIECE)
        for (Py_ssize_t k = 0; k < count; k++) {
            HELD row = {0};
            PyObject *item = PyList_GetItem(rows, k);
            if (!item || !bytes_in(item, &row) ||
                !require(row.len == width, "rows of one length") || PyErr_CheckSignals())
                return NULL;
            size_t piece = (size_t)(width - done < PIECE ? width - done : PIECE);
            const uint8_t *products = table.buf, *factors = weights.buf, *bytes = row.buf;
            uint8_t *total = totals.buf;
            WITHOUT_GIL(for (Py_ssize_t i = 0; i < results; i++) add_multiple(
                path, products + 256 * factors[i * count + k], bytes + done,
                total + i * width + done, piece))
        }
    return Py_NewRef(Py_None);
}

/* totals = weights @ rows, for `count` rows: see Lanes. */
FUNCTION(combine_lanes)
{
    HELD weights = {0}, rows = {0}, totals = {0};
    Py_ssize_t degree, count;
    word low;
    if (!PyArg_ParseTuple(args, "nO&nO&O&O&", &degree, one_word, &low, &count, words_in, &weights,
                          bytes_in, &rows, bytes_out, &totals) ||
        !require(8 < degree && degree <= 64, "a degree from 9 to 64") ||
        !require(0 < count && count <= rows.len && rows.len % count == 0, "rows of one length"))
        return NULL;
    size_t lane = (size_t)1 << bit_length((word)degree - 1), width = (size_t)(rows.len / count);
    size_t results = (size_t)totals.len / width, each = ((size_t)count - 1) / (64 / lane) + 1;
    if (!require(results * width == (size_t)totals.len, "totals of one length") ||
        !require(is_product((Py_ssize_t)length(weights), (Py_ssize_t)results, (Py_ssize_t)each),
                 "a weight for each row"))
        return NULL;
    Lanes job = {(size_t)degree, lane, (size_t)count, results, width, low, weights.buf, rows.buf};
    Strip *sums = PyMem_Calloc(results, sizeof(Strip));
    if (!sums)
        return PyErr_NoMemory();
    for (size_t start = 0; start < width && !PyErr_CheckSignals(); start += STRIP) {
        WITHOUT_GIL(combine_strip(path, job, start, sums))
        for (size_t i = 0; i < results; i++)
            memcpy((uint8_t *)totals.buf + i * width + start, sums[i], lesser(width - start, STRIP));
    }
    PyMem_Free(sums);
    return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}

/* As NumPy asks for its own arrays: faults on small pages would take longer than the arithmetic. */
FUNCTION(prefer_huge_pages)
{
    HELD buffer = {0};
    if (!PyArg_ParseTuple(args, "w*", &buffer))
        return NULL;
#ifdef MADV_HUGEPAGE
    uintptr_t start = (uintptr_t)buffer.buf, offset = start % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise((void *)(start - offset), (size_t)buffer.len + offset, MADV_HUGEPAGE);
#endif
    return Py_NewRef(Py_None);
}

PyMethodDef bytes_methods[] = {
    METHOD(combine_bytes),
    METHOD(combine_lanes),
    METHOD(prefer_huge_pages),
    {NULL, NULL, 0, NULL},
};
