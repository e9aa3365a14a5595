// The end of a wrapper: its C++ object goes first, and then what that kept alive.
#pragma once

#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(lifetime)

// The `tp_dealloc` and the `tp_clear` of this module's classes. `wrapper_traversal` gives their `tp_traverse`.
void deallocate_wrapper(PyObject *wrapper);
int clear_wrapper(PyObject *wrapper);

// Whether the object is of one of this module's classes, and of no subclass.
inline bool has_own_slots(Handle object) {
#ifdef Py_LIMITED_API
    return PyType_GetSlot(Py_TYPE(object.ptr()), Py_tp_dealloc) == reinterpret_cast<void *>(deallocate_wrapper);
#else
    return Py_TYPE(object.ptr())->tp_dealloc == deallocate_wrapper;
#endif
}

// Runs the destructors of what a wrapper owns. If C++ still shares an object, `ties` go to an orphan, unless null.
void destroy_objects(Handle wrapper, Ties *ties);

// Has the garbage collector report to the runtime. A backend calls it when it starts.
void watch_collector();

BINDLINE_END()
