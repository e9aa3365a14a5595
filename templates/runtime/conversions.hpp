// The values that become an object of a bound class where one is needed.
#pragma once

#include "protocols.hpp"

namespace bindline BINDLINE_HIDDEN {

// The temporary is noted, so that whatever keeps the argument keeps that too.
template <class From, class To> void implicitly_convertible() {
    add_conversion(typeid(To), [](PyObject *source, PyTypeObject *type) -> PyObject * {
        // The constructor may have an overload that takes a `To`.
        thread_local bool converting = false;
        if (converting || is_upcast(source, type)) return nullptr;
        converting = true;
        const std::unique_ptr<bool, void (*)(bool *)> done(&converting, [](bool *flag) { *flag = false; });
        try {
            if (!Caster<From>().load(source, false)) return nullptr;
        } catch (const PythonError &) {
            // A container's caster throws for an object that has `[]` and cannot be iterated.
            return nullptr;
        }
        PyObject *made = PyObject_CallFunctionObjArgs(as_handle(type).ptr(), source, nullptr);
        if (made) stand_in(made);
        else PyErr_Clear();
        return made;
    });
}

// Lets a C struct stand for another whose fields it starts with, as a view on the same memory.
BINDLINE_COLD inline void starts_as(Handle cls, const std::type_info &head) {
    auto &extensions = registry().classes[class_of(find_bound(head))].extensions;
    extensions.push_back(as_type(cls));
    if (extensions.size() > 1) return;
    add_conversion(head, [](PyObject *source, PyTypeObject *type) -> PyObject * {
        for (PyTypeObject *each : registry().classes[type].extensions) {
            void *object;
            if (!PyObject_TypeCheck(source, each) || !load_object(find_bound(as_handle(each)), source, false, object)) continue;
            Object view = unlisted_view(type, object);
            adopt(view, Access::inherited, {source});
            // A read-only struct would be written through the view.
            const Frame *frame = loading_frame();
            if (frame && frame->call && frame->loading < 64 && frame->call->effects.written >> frame->loading & 1 && is_read_only(source)) return nullptr;
            return stand_in(view), view.release().ptr();
        }
        return nullptr;
    });
}

// Lets a list or tuple of `length` items stand for an object that is constructed from them.
BINDLINE_COLD inline void from_sequence(const std::type_info &cxx, std::size_t length) {
    unsigned &lengths = registry().classes[class_of(find_bound(cxx))].lengths;
    if (std::exchange(lengths, lengths | 1u << length)) return;
    add_conversion(cxx, [](PyObject *source, PyTypeObject *type) -> PyObject * {
        const Frame *frame = loading_frame();
        if (!PyTuple_Check(source) && !PyList_Check(source)) return nullptr;
        if (frame && frame->call && frame->call->effects.leaves_lists) return nullptr;
        const Tuple items{Handle(source)};
        if (items.size() >= 32 || !(registry().classes[type].lengths >> items.size() & 1)) return nullptr;
        PyObject *made = PyObject_CallObject(reinterpret_cast<PyObject *>(type), items.ptr());
        if (made) stand_in(made);
        else PyErr_Clear();
        return made;
    });
}
}  // namespace bindline
