// Python's objects, in terms that are the same for every binding library.
#pragma once

#include "variants.hpp"

#include <initializer_list>
#include <stdexcept>
#include <typeinfo>

namespace bindline BINDLINE_HIDDEN {

inline Handle as_handle(PyTypeObject *type) { return reinterpret_cast<PyObject *>(type); }
inline PyTypeObject *as_type(Handle cls) { return reinterpret_cast<PyTypeObject *>(cls.ptr()); }
inline Handle type_of(Handle object) { return as_handle(Py_TYPE(object.ptr())); }
inline Object module_named(const char *name) { return steal(PyImport_ImportModule(name)); }
inline Object bytes_of(std::string_view bytes) { return steal(PyBytes_FromStringAndSize(bytes.data(), Py_ssize_t(bytes.size()))); }
inline Object byte_array_of(std::string_view bytes) { return steal(PyByteArray_FromStringAndSize(bytes.data(), Py_ssize_t(bytes.size()))); }

BINDLINE_ONCE Object attribute_or(Handle object, const char *name, Handle otherwise) {
    if (PyObject *found = PyObject_GetAttrString(object.ptr(), name)) return take(found);
    PyErr_Clear();
    return share(otherwise);
}
inline bool has_attribute(Handle object, const char *name) { return bool(attribute_or(object, name, Handle())); }

BINDLINE_ONCE bool is_instance(Handle object, Handle cls) {
    const int answer = PyObject_IsInstance(object.ptr(), cls.ptr());
    if (answer < 0) throw_python_error();
    return answer;
}

// What `str` makes of it.
BINDLINE_ONCE std::string printed_text(Handle object) {
    const Object text = steal(PyObject_Str(object.ptr()));
    std::string_view bytes;
    Object encoded;
    return bytes_of_text(text, bytes, encoded) ? std::string(bytes) : "?";
}

// The name of an object's class, for a message.
inline std::string class_label(Handle object) { return printed_text(type_of(object).attr("__name__")); }
BINDLINE_ONCE Object module_name(Handle scope) { return scope.attr(PyModule_Check(scope.ptr()) ? "__name__" : "__module__"); }

template <class T> Object to_object(T &&value, Policy policy = Policy::automatic_reference, Handle parent = Handle()) {
    if constexpr (is_python_object<bare<T>>) return share(Handle(value));
    else return steal(Caster<T>::cast(std::forward<T>(value), policy, parent).ptr());
}

[[noreturn]] BINDLINE_COLD inline void cannot_convert(Handle source, const std::type_info &type) {
    throw std::runtime_error("Unable to cast Python instance of type " + class_label(source) + " to C++ type '" + cxx_name(type) + "'");
}

template <class T> T to_cxx(Handle source) {
    Caster<T> caster;
    if ((source.is_none() && is_bound_class<T> && !std::is_pointer_v<T>) || !caster.load(source, true)) cannot_convert(source, typeid(T));
    return cast_op<T>(std::move(caster));
}

struct Tuple : Object {
    Tuple() : Object(steal(PyTuple_New(0))) {}
    // The items of anything that can be iterated.
    explicit Tuple(Handle items) : Object(steal(PySequence_Tuple(items.ptr()))) {}
    // With no `items`, they are still to be set.
    Tuple(const Object *items, std::size_t count) : Object(steal(PyTuple_New(Py_ssize_t(count)))) {
        for (std::size_t at = 0; items && at < count; ++at) PyTuple_SetItem(ptr(), Py_ssize_t(at), items[at].inc_ref().ptr());
    }

    std::size_t size() const { return std::size_t(Py_SIZE(ptr())); }
    Handle operator[](std::size_t at) const { return PyTuple_GetItem(ptr(), Py_ssize_t(at)); }
    BINDLINE_NOINLINE void require_size(std::size_t wanted) const {
        if (size() != wanted) throw value_error("expected " + std::to_string(wanted) + " elements, not " + std::to_string(size()));
    }
};

template <class... A> Tuple tuple_of(A &&...values) {
    const Object items[] = {to_object(std::forward<A>(values))..., Object()};
    return {items, sizeof...(A)};
}

struct List : Object {
    List() : Object(steal(PyList_New(0))) {}

    template <class T> void append(T &&value) {
        if (PyList_Append(ptr(), to_object(std::forward<T>(value)).ptr()) != 0) throw_python_error();
    }
};

BINDLINE_ONCE Object dict_of(std::initializer_list<std::pair<const char *, Object>> entries = {}) {
    Object made = steal(PyDict_New());
    for (const auto &[key, value] : entries) {
        if (PyDict_SetItemString(made.ptr(), key, value.ptr()) != 0) throw_python_error();
    }
    return made;
}

inline Object call_with_keywords(Handle function, const Tuple &given, Handle named) { return steal(PyObject_Call(function.ptr(), given.ptr(), named.ptr())); }
inline Object simple_namespace(Handle entries) { return call_with_keywords(module_named("types").attr("SimpleNamespace"), Tuple(), entries); }

// As `str.format`.
template <class... A> std::string formatted(const char *pattern, A &&...values) {
    return printed_text(call_with_keywords(text_of(pattern).attr("format"), tuple_of(std::forward<A>(values)...), Handle()));
}

BINDLINE_ONCE Object capsule_of(const void *address, void (*free)(void *) = nullptr) {
    auto destroy = [](PyObject *capsule) {
        const PendingError pending;
        if (void *own = PyCapsule_GetContext(capsule)) reinterpret_cast<void (*)(void *)>(own)(PyCapsule_GetPointer(capsule, nullptr));
    };
    Object made = steal(PyCapsule_New(const_cast<void *>(address), nullptr, destroy));
    PyCapsule_SetContext(made.ptr(), reinterpret_cast<void *>(free));
    return made;
}

template <class T> Object capsule_owning(T *made) {
    return capsule_of(made, [](void *held) { delete static_cast<T *>(held); });
}

template <class T> T &in_capsule(Handle capsule) {
    void *address = PyCapsule_GetPointer(capsule.ptr(), nullptr);
    if (!address) throw_python_error();
    return *static_cast<T *>(address);
}

// A metaclass would hand the value to the setter of a base's static member of this name.
BINDLINE_ONCE void define(Handle scope, const char *name, Handle value) {
    const auto set = PyType_Check(scope.ptr()) ? reinterpret_cast<setattrofunc>(PyType_GetSlot(&PyType_Type, Py_tp_setattro)) : PyObject_SetAttr;
    if (set(scope.ptr(), steal(PyUnicode_InternFromString(name)).ptr(), value.ptr()) != 0) throw_python_error();
}

// What a scope itself has under a name, and not through a base. Null if nothing.
BINDLINE_ONCE Object own_attribute(Handle scope, const char *name) {
    const Object found = scope.attr("__dict__").attr("get")(name, Handle(Py_Ellipsis));
    return found.ptr() == Py_Ellipsis ? Object() : found;
}

BINDLINE_ONCE Object qualified_name(Handle scope, const char *name) {
    return text_of(PyModule_Check(scope.ptr()) ? name : printed_text(scope.attr("__qualname__")) + "." + name);
}

template <class... Standard> bool is_among(const std::exception &error) { return (dynamic_cast<const Standard *>(&error) || ...); }
template <class... Standard, class T> bool is_among(const T *) { return (std::is_base_of_v<Standard, T> || ...); }

// The Python class for a standard exception, or for the class of a null pointer.
template <class Error> Handle standard_class(const Error &error) {
    if (is_among<std::out_of_range>(error)) return PyExc_IndexError;
    if (is_among<std::overflow_error>(error)) return PyExc_OverflowError;
    if (is_among<std::bad_alloc>(error)) return PyExc_MemoryError;
    return is_among<std::invalid_argument, std::domain_error, std::length_error, std::range_error>(error) ? PyExc_ValueError : PyExc_RuntimeError;
}

// The arguments of a call, as Python passes them: the values of the keywords follow the others.
struct Arguments {
    PyObject *const *values;
    std::size_t count;
    PyObject *keywords;

    std::size_t keyword_count() const { return keywords ? std::size_t(Py_SIZE(keywords)) : 0; }
    Handle keyword(std::size_t at) const { return PyTuple_GetItem(keywords, Py_ssize_t(at)); }

    // Null if the keyword is not given.
    PyObject *named(const char *name) const {
        for (std::size_t at = 0; name && at < keyword_count(); ++at) {
            const char *given = PyUnicode_AsUTF8AndSize(keyword(at).ptr(), nullptr);
            if (!given) PyErr_Clear();
            else if (std::strcmp(given, name) == 0) return values[count + at];
        }
        return nullptr;
    }

    Tuple from(std::size_t first) const {
        std::vector<Object> items;
        for (std::size_t at = first; at < count; ++at) items.push_back(share(values[at]));
        return {items.data(), items.size()};
    }
};
}  // namespace bindline
