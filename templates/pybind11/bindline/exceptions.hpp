// C++ exception classes as Python exception classes.
#pragma once

#include "enums.hpp"

#include <new>
#include <stdexcept>

namespace bindline __attribute__((visibility("hidden"))) {

// The Python class that pybind11 would raise for it.
template <class T> py::handle standard_base() {
    if (std::is_base_of_v<std::out_of_range, T>) return PyExc_IndexError;
    if (std::is_base_of_v<std::overflow_error, T>) return PyExc_OverflowError;
    if (std::is_base_of_v<std::bad_alloc, T>) return PyExc_MemoryError;
    const bool bad_value = std::is_base_of_v<std::invalid_argument, T> || std::is_base_of_v<std::domain_error, T> ||
                           std::is_base_of_v<std::length_error, T> || std::is_base_of_v<std::range_error, T>;
    return bad_value ? PyExc_ValueError : PyExc_RuntimeError;
}

// A Python exception cannot be a pybind11 instance too, so it holds a copy of the C++ object and passes look-ups on.
inline py::handle define_exception(py::handle scope, const char *name, const py::tuple &bases, const char *doc) {
    py::dict members(py::arg("__module__") = module_name(scope), py::arg("__qualname__") = qualified_name(scope, name), py::arg("__doc__") = doc);
    py::object type = py::handle(reinterpret_cast<PyObject *>(&PyType_Type))(name, bases, members);
    method(type, "__getattr__", [](py::handle self, const std::string &attribute) -> py::object {
        py::dict own = self.attr("__dict__");
        if (attribute.rfind("__", 0) == 0 || !own.contains("native")) throw py::attribute_error(attribute);
        return own["native"].attr(attribute.c_str());
    });
    scope.attr(name) = type;
    return type.release();
}

inline void raise(py::handle type, const std::string &message, py::object native) {
    py::object error = type(lenient_text(message));
    if (native) error.attr("native") = native;
    PyErr_SetObject(type.ptr(), error.ptr());
}

template <class T, class = void> struct has_what : std::false_type {};
template <class T> struct has_what<T, std::void_t<decltype(std::string(std::declval<T &>().what()))>> : std::true_type {};

template <class T> inline py::handle exception_class;

// Translators run newest first, and bases are registered before the classes that derive from them.
template <class T> void translate_to(py::handle type) {
    exception_class<T> = type;
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(thrown);
        } catch (T &error) {
            py::object native;
            if constexpr (py::detail::is_copy_constructible<T>::value) native = py::cast(error, py::return_value_policy::copy);
            if constexpr (has_what<T>::value) raise(exception_class<T>, error.what(), native);
            else raise(exception_class<T>, "C++ threw " + py::type_id<T>() + "; see this exception's `native`", native);
        }
    });
}

template <class T, class... Bases> void exception(py::handle scope, const char *name, const char *doc) {
    py::tuple bases = sizeof...(Bases) ? py::tuple(py::make_tuple(exception_class<Bases>...)) : py::tuple(py::make_tuple(standard_base<T>()));
    translate_to<T>(define_exception(scope, name, bases, doc));
}
}  // namespace bindline
