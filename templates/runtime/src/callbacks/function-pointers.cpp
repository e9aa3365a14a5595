// Makes thunks, once for each callable and signature.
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

// What stays the same when a callable is looked up again. A bound method is a new object each time.
Tuple callable_identity(Handle callable) {
    const bool is_bound =
        PyCFunction_Check(callable.ptr()) || is_instance(callable, module_named("types").attr("MethodType"));
    if (!is_bound) return tuple_of(std::uintptr_t(callable.ptr()));
    // Their hash is made of the addresses of the function and the object.
    const Py_hash_t hash = PyObject_Hash(callable.ptr());
    PyErr_Clear();
    return tuple_of(std::uintptr_t(attribute_or(callable, "__self__", Handle()).ptr()), hash);
}

void *thunk_for(Handle callable, void *(*make)(const Thunk &)) {
    static const Handle known = PyDict_New();
    const TextLengths lengths = loading_text_lengths();
    const Tuple key = tuple_of(reinterpret_cast<std::uintptr_t>(make), callable_identity(callable), lengths.size());
    if (PyObject *address = PyDict_GetItem(known.ptr(), key.ptr())) return PyLong_AsVoidPtr(address);
    std::unique_ptr<Thunk> thunk(new Thunk{share(callable), lengths});
    void *function = make(*thunk);
    static_cast<void>(thunk.release());
    known.set_item(key, steal(PyLong_FromVoidPtr(function)));
    return function;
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

bool load_function(Handle source, bool convert, void *(*make)(const Thunk &), void *&address) {
    if (source.is_none()) return convert;
    if (is_pointer(source)) address = pointer_in(source).usable();
    else if (make && PyCallable_Check(source.ptr())) address = thunk_for(source, make);
    else return false;
    return true;
}

BINDLINE_END()
