// Runs python/ndarrays.py.
#include "bindline/dispatch/ndarrays.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(dispatch)

namespace {

// Empty for any.
std::string dtype_of(const ArrayNeeds &needs) {
    return needs.kind == 'v' ? "" : needs.kind + std::to_string(needs.size);
}

class RefillingArray final : public CallStep {
public:
    RefillingArray(std::size_t own_position, std::ptrdiff_t own_item) : position(own_position), item(own_item) {}

    void finish(const Frame &frame, Handle result) const override {
        const Handle given = frame.call->args[position];
        if (!result || !is_ndarray(given)) return;
        const Object content = item < 0 ? share(result) : steal(PySequence_GetItem(result.ptr(), item));
        const char *name = binding_of(*frame.call).parameters[position].name;
        array_code("refill")(given, content, name ? name : "the array");
    }

private:
    std::size_t position;
    std::ptrdiff_t item;
};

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
    return extra([given, item](Binding &binding) { binding.steps.emplace_back(new RefillingArray(given, item)); });
}

BINDLINE_END()
