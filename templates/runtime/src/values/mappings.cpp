// Which Python objects stand for a set or a map.
#include "bindline/values/mappings.hpp"

BINDLINE_BEGIN(values)

bool stands_for_set(Handle source, bool convert) {
    return PyAnySet_Check(source.ptr()) ||
        (convert && is_instance(source, module_named("collections.abc").attr("Set")));
}

bool stands_for_map(Handle source, bool convert) {
    if (PyDict_Check(source.ptr())) return true;
    return convert && PyMapping_Check(source.ptr()) && has_attribute(source, "items");
}

BINDLINE_END()
