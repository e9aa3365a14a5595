// The values that become an object of a bound class where one is needed.
#pragma once

#include "protocols.hpp"

namespace bindline __attribute__((visibility("hidden"))) {

// As `py::implicitly_convertible`, but the temporary is noted, so that whatever keeps the argument keeps that too.
template <class From, class To> void implicitly_convertible() {
    py::detail::get_type_info(typeid(To), true)->implicit_conversions.push_back([](PyObject *source, PyTypeObject *type) -> PyObject * {
        // The constructor may have an overload that takes a `To`.
        thread_local bool converting = false;
        if (converting) return nullptr;
        converting = true;
        const std::unique_ptr<bool, void (*)(bool *)> done(&converting, [](bool *flag) { *flag = false; });
        if (!py::detail::make_caster<From>().load(source, false)) return nullptr;
        PyObject *made = PyObject_CallOneArg(reinterpret_cast<PyObject *>(type), source);
        if (made) stand_in(made);
        else PyErr_Clear();
        return made;
    });
}

// Lets a list or tuple of `length` items stand for an object that is constructed from them.
__attribute__((noinline, cold)) inline void from_sequence(const std::type_info &cxx, std::size_t length) {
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
