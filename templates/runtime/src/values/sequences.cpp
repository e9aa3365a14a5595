// Which Python objects stand for a sequence.
#include "bindline/values/sequences.hpp"
#include "bindline/values/characters.hpp"
#include "bindline/values/mappings.hpp"
#include "bindline/core/library.hpp"
#include "bindline/core/threads.hpp"

BINDLINE_BEGIN(values)

namespace {

bool is_iterable_for_list(Handle source) {
    const PyTypeObject *type = Py_TYPE(source.ptr());
    const bool is_view = type == &PyDictKeys_Type || type == &PyDictValues_Type || type == &PyDictItems_Type;
    // A bound iterator is an object that another overload may want whole.
    const bool is_iterator = PyIter_Check(source.ptr()) && !is_wrapper(source);
    return is_view || is_iterator || stands_for_set(source, false);
}

} // namespace

Object items_for_list(Handle source, bool convert) {
    if (PyUnicode_Check(source.ptr()) || PyBytes_Check(source.ptr())) return {};
    if (is_sequence(source)) {
        if (PySequence_Size(source.ptr()) >= 0) return Tuple(source);
        PyErr_Clear();
        return {};
    }
    if (!convert || !is_iterable_for_list(source)) return {};
    Object items = Tuple(source);
    stand_in(items);
    return items;
}

Object items_for_tuple(Handle source, std::size_t count) {
    if (is_sequence(source) && PySequence_Size(source.ptr()) == Py_ssize_t(count)) {
        Object items = Tuple(source);
        if (std::size_t(Py_SIZE(items.ptr())) == count) return items;
    }
    PyErr_Clear();
    return {};
}

Object character_list(std::string_view bytes) {
    return value_code("Characters")(steal(PyUnicode_DecodeLatin1(bytes.data(), Py_ssize_t(bytes.size()), nullptr)));
}

bool hold_numbers(Handle source, Element element, HeldBuffer &held) {
    if (PyBytes_Check(source.ptr()) || !held.acquire(source, PyBUF_C_CONTIGUOUS)) return false;
    return held.view.ndim == 1 && element_of(held.view) == element;
}

BINDLINE_END()
