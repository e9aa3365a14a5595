// Runs python/containers.py.
#include "bindline/classes/opaque-containers.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(classes)

void complete_container(Handle scope, Handle cls, const char *function) {
    const Handle globals = run_python("bindline.containers",
#include "bindline/python/containers.inc"
    );
    globals.item(function)(scope, cls);
}

void convert_from_lists(Handle cls) {
    add_conversion(find_bound(cls), [](PyObject *source, PyTypeObject *own) {
        // A list of lists converts its elements too, and ends where they do.
        bool is_converting = false;
        auto is_list = [](Handle given) { return PyList_Check(given.ptr()) || PyTuple_Check(given.ptr()); };
        return construct_implicitly(source, own, is_list, is_converting);
    });
}

BINDLINE_END()
