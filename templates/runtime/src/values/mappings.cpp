// Which Python objects stand for a set or a map.
#include "bindline/values/mappings.hpp"

BINDLINE_BEGIN(values)

bool is_long_set(Handle source) {
    // Few classes have both, so most values are told by their slots.
    if (!has_slot(source, Py_nb_inplace_xor) || !has_slot(source, Py_sq_contains)) return false;
    return !PyAnySet_Check(source.ptr()) && is_instance(source, as_handle(&PySet_Type));
}

bool stands_for_set(Handle source, bool convert) {
    return PyAnySet_Check(source.ptr()) || is_long_set(source) ||
        (convert && is_instance(source, module_named("collections.abc").attr("Set")));
}

bool stands_for_map(Handle source, bool convert) {
    if (PyDict_Check(source.ptr())) return true;
    return convert && PyMapping_Check(source.ptr()) && has_attribute(source, "items");
}

BINDLINE_END()
