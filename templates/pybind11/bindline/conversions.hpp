// The values that become an object of a bound class where one is needed.
#pragma once

#include "protocols.hpp"

namespace bindline BINDLINE_HIDDEN {

// Under multiple inheritance pybind11 finds a base by trying each class that derives from it, conversions and all.
// Whether `source` is being tried in that way, and is an object of the class that is really wanted.
BINDLINE_NOINLINE inline bool is_upcast(PyObject *source, PyTypeObject *tried) {
    const Frame *frame = loading_frame();
    const auto *binding = frame && frame->call ? static_cast<const Binding *>(&frame->scheduling) : nullptr;
    if (!binding || !is_wrapper(source)) return false;
    bool is_of_a_base = false;
    for (auto *each = binding->target.types[frame->loading].types; *each; ++each) {
        const auto *wanted = py::detail::get_type_info(**each);
        if (wanted && wanted->type == tried) return false;
        is_of_a_base |= wanted && PyObject_TypeCheck(source, wanted->type) && PyType_IsSubtype(tried, wanted->type);
    }
    return is_of_a_base;
}

// As `py::implicitly_convertible`, but the temporary is noted, so that whatever keeps the argument keeps that too.
template <class From, class To> void implicitly_convertible() {
    py::detail::get_type_info(typeid(To), true)->implicit_conversions.push_back([](PyObject *source, PyTypeObject *type) -> PyObject * {
        // The constructor may have an overload that takes a `To`.
        thread_local bool converting = false;
        if (converting || is_upcast(source, type)) return nullptr;
        converting = true;
        const std::unique_ptr<bool, void (*)(bool *)> done(&converting, [](bool *flag) { *flag = false; });
        try {
            if (!py::detail::make_caster<From>().load(source, false)) return nullptr;
        } catch (const py::error_already_set &) {
            // A container's caster throws for an object that has `[]` and cannot be iterated.
            return nullptr;
        }
        PyObject *made = PyObject_CallOneArg(reinterpret_cast<PyObject *>(type), source);
        if (made) stand_in(made);
        else PyErr_Clear();
        return made;
    });
}

// Lets a list or tuple of `length` items stand for an object that is constructed from them.
BINDLINE_COLD inline void from_sequence(const std::type_info &cxx, std::size_t length) {
    py::detail::type_info *info = py::detail::get_type_info(cxx, true);
    unsigned &lengths = registry().classes[info->type].lengths;
    if (std::exchange(lengths, lengths | 1u << length)) return;
    info->implicit_conversions.push_back([](PyObject *source, PyTypeObject *type) -> PyObject * {
        const Frame *frame = loading_frame();
        if (!PyTuple_Check(source) && !PyList_Check(source)) return nullptr;
        if (frame && frame->call && static_cast<const Effects &>(frame->scheduling).leaves_lists) return nullptr;
        const py::tuple items(share(source));
        if (items.size() >= 32 || !(registry().classes[type].lengths >> items.size() & 1)) return nullptr;
        PyObject *made = PyObject_CallObject(reinterpret_cast<PyObject *>(type), items.ptr());
        if (made) stand_in(made);
        else PyErr_Clear();
        return made;
    });
}
}  // namespace bindline
