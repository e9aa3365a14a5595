// Walks Python's collections and buffers.
#include "bindline/lifetime/leaves.hpp"
#include "bindline/values/mappings.hpp"
#include "bindline/lifetime/wrappers.hpp"

BINDLINE_BEGIN(lifetime)

namespace {

struct LeafWalk {
    void (*visit)(const void *, Handle, bool);
    const void *state;
    bool opens_views;

    // `holders` is how many references the walk and the collection account for.
    void enter(Handle value, Py_ssize_t holders) const {
        PyObject *given = value.ptr();
        if (!given || given == Py_None || given == Py_Ellipsis) return;
        if (opens_views && may_be_view(value)) {
            const Tuple items(PyDict_Check(given) ? steal(PyMapping_Items(given)) : share(value));
            for (const Handle each : items) enter(each, 0);
        } else if (PyList_Check(given)) {
            for (Py_ssize_t at = 0; at < Py_SIZE(given); ++at) enter(PyList_GetItem(given, at), 1);
        } else if (PyTuple_Check(given)) {
            for (Py_ssize_t at = 0; at < Py_SIZE(given); ++at) enter(PyTuple_GetItem(given, at), 1);
        } else if (PyDict_Check(given)) {
            enter_dict(given);
        } else if (PyAnySet_Check(given)) {
            for (const Handle element : Tuple(value)) enter(element, 2);
        } else {
            visit(state, value, Py_REFCNT(given) <= holders);
        }
    }

    void enter_dict(PyObject *dict) const {
        PyObject *key = nullptr;
        PyObject *element = nullptr;
        for (Py_ssize_t at = 0; PyDict_Next(dict, &at, &key, &element);) {
            enter(key, 1);
            enter(element, 1);
        }
    }
};

Extent extent_of_bytes(std::string_view bytes) { return {bytes.data(), bytes.size()}; }

} // namespace

bool is_collection(Handle value) {
    return PyList_Check(value.ptr()) || PyTuple_Check(value.ptr()) || PyAnySet_Check(value.ptr()) ||
        PyDict_Check(value.ptr());
}

bool may_be_view(Handle value) {
    PyObject *given = value.ptr();
    if (PyList_Check(given) || PyDict_Check(given)) return !PyList_CheckExact(given) && !PyDict_CheckExact(given);
    return !PyAnySet_Check(given) && is_long_set(value);
}

void visit_leaves(Handle value, bool opens_views, void (*visit)(const void *, Handle, bool), const void *state) {
    LeafWalk{visit, state, opens_views}.enter(value, 1);
}

Object export_of(Handle object) {
    if (PyBytes_Check(object.ptr()) || !PyObject_CheckBuffer(object.ptr())) return {};
    Object view = take(PyMemoryView_FromObject(object.ptr()));
    if (!view) PyErr_Clear();
    return view;
}

Extent extent_of_export(Handle view) {
    HeldBuffer held;
    if (!held.acquire(view, PyBUF_FULL_RO)) return {};
    return {static_cast<const char *>(held.view.buf), std::size_t(held.view.len)};
}

Extent extent_of_memory(Handle value) {
    if (is_pointer(value)) return {static_cast<const char *>(address_of(value)), 0};
    if (is_wrapper(value)) return storage_of(value);
    if (PyBytes_Check(value.ptr())) return extent_of_bytes(bytes_in(value));
    if (PyUnicode_Check(value.ptr())) {
        std::string_view text;
        Object encoded;
        return bytes_of_text(value, text, encoded) && !encoded ? extent_of_bytes(text) : Extent();
    }
    const Object view = export_of(value);
    return view ? extent_of_export(view) : Extent();
}

bool points_to(Handle wrapper, Handle value) {
    const Extent memory = extent_of_memory(value);
    if (memory.start) return points_into(storage_of(wrapper), memory);
    return !is_wrapper(value) && !PyUnicode_Check(value.ptr()) && !PyNumber_Check(value.ptr());
}

BINDLINE_END()
