// Makes the C functions that run thunks.
#include "bindline/callbacks/function-pointers.hpp"
#include "bindline/core/natives.hpp"

BINDLINE_BEGIN(callbacks)

namespace {

Object ctypes_class(Handle ctypes, Element element) {
    if (element.size == 0) return none();
    if (element.kind != 'f') return ctypes.attr(formatted("c_{}", element.dtype()).c_str());
    if (element.size == sizeof(float)) return ctypes.attr("c_float");
    return ctypes.attr(element.size == sizeof(double) ? "c_double" : "c_longdouble");
}

} // namespace

std::size_t claim_slot(const Thunk **slots, const Thunk &thunk) {
    const auto number = std::size_t(std::find(slots, slots + most_compiled_thunks, nullptr) - slots);
    if (number == most_compiled_thunks)
        raise_error(PyExc_RuntimeError,
                    "a callback that passes a struct by value can be given %zu different callables; use one again",
                    most_compiled_thunks);
    slots[number] = &thunk;
    return number;
}

void *closure_of(const Thunk &thunk, Object (*run)(const Thunk &, PyObject *const *),
                 std::initializer_list<Element> types) {
    const Object entry = native([&thunk, run](const Arguments &given) { return run(thunk, given.values); });
    const Object ctypes = module_named("ctypes");
    const List classes;
    for (const Element element : types) classes.append(ctypes_class(ctypes, element));
    const Handle closure =
        call_with_keywords(ctypes.attr("CFUNCTYPE"), Tuple(Handle(classes)), Handle())(entry).release();
    return *static_cast<void **>(PyLong_AsVoidPtr(ctypes.attr("addressof")(closure).ptr()));
}

BINDLINE_END()
