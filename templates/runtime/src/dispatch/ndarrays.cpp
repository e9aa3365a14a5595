// Runs python/ndarrays.py.
#include "bindline/dispatch/ndarrays.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/refilling.hpp"

BINDLINE_BEGIN(dispatch)

namespace {

// Empty for any.
std::string dtype_of(const ArrayNeeds &needs) {
    return needs.kind == 'v' ? "" : needs.kind + std::to_string(needs.size);
}

void refill_array(Handle given, Handle content, const char *name) {
    array_code("refill")(given, content, name ? name : "the array");
}

} // namespace

Object array_code(const char *name) {
    static Handle globals;
    if (!globals) {
        globals = run_python("bindline.ndarrays",
#include "bindline/python/ndarrays.inc"
        );
    }
    return globals.item(name);
}

bool is_ndarray(Handle value) {
    const Handle numpy = PyDict_GetItemString(PyImport_GetModuleDict(), "numpy");
    const Object cls = numpy && PyObject_CheckBuffer(value.ptr()) ? attribute_or(numpy, "ndarray", Handle()) : Object();
    return cls && is_instance(value, cls);
}

std::string why_refused(Handle array, const ArrayNeeds *needs) {
    if (!needs) return printed_text(array_code("described")(array));
    const Object matrix = needs->is_matrix ? Object(tuple_of(needs->rows, needs->columns)) : none();
    return printed_text(array_code("why_refused")(array, dtype_of(*needs), needs->converts, needs->is_written,
                                                  needs->is_fortran ? "F" : "C", matrix));
}

Extra refills_array(std::size_t given, std::ptrdiff_t item) {
    return refilling(given, item, {is_ndarray, refill_array});
}

BINDLINE_END()
