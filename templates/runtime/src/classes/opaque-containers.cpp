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
        const bool is_list = PyList_Check(source) || PyTuple_Check(source);
        return is_list ? construct_from(own, tuple_of(Handle(source))) : nullptr;
    });
}

BINDLINE_END()
