// C++ exception classes as Python exception classes.
#pragma once

#include "enums.hpp"

#include <new>
#include <stdexcept>

namespace bindline BINDLINE_HIDDEN {

template <class... Standard> bool is_among(const std::exception &error) { return (dynamic_cast<const Standard *>(&error) || ...); }
template <class... Standard, class T> bool is_among(const T *) { return (std::is_base_of_v<Standard, T> || ...); }

// The Python class that pybind11 would raise for an exception, or for the class of a null pointer.
template <class Error> Handle standard_class(const Error &error) {
    if (is_among<std::out_of_range>(error)) return PyExc_IndexError;
    if (is_among<std::overflow_error>(error)) return PyExc_OverflowError;
    if (is_among<std::bad_alloc>(error)) return PyExc_MemoryError;
    return is_among<std::invalid_argument, std::domain_error, std::length_error, std::range_error>(error) ? PyExc_ValueError : PyExc_RuntimeError;
}

// A Python exception cannot be a pybind11 instance too, so it holds a copy of the C++ object and passes look-ups on.
inline py::handle define_exception(py::handle scope, const char *name, const py::tuple &bases, const char *doc) {
    py::dict members(py::arg("__module__") = module_name(scope), py::arg("__qualname__") = qualified_name(scope, name), py::arg("__doc__") = doc);
    py::object type = py::handle(reinterpret_cast<PyObject *>(&PyType_Type))(name, bases, members);
    method(type, "__getattr__", [](py::handle self, const std::string &attribute) -> py::object {
        py::dict own = self.attr("__dict__");
        if (attribute.rfind("__", 0) == 0) throw py::attribute_error(attribute);
        if (!own.contains("native")) {
            // One that Python made has the arguments of a constructor.
            const Object native = py::getattr(py::type::handle_of(self), "Native", py::none());
            PyObject *made = PyObject_CallObject(native.ptr(), self.attr("args").ptr());
            if (!made) PyErr_Clear(), throw py::attribute_error(attribute);
            own["native"] = steal(made);
        }
        if (attribute == "native") return own["native"];
        return own["native"].attr(attribute.c_str());
    });
    scope.attr(name) = type;
    return type.release();
}

inline void raise(py::handle type, const std::string &message, py::object native) {
    py::object error = type(text_of(message));
    if (native) error.attr("native") = native;
    PyErr_SetObject(type.ptr(), error.ptr());
}

template <class T, class = void> struct has_what : std::false_type {};
template <class T> struct has_what<T, std::void_t<decltype(std::string(std::declval<T &>().what()))>> : std::true_type {};

template <class T> inline py::handle exception_class;

// The method that gives the text of one with no `what`.
template <class T> inline const char *message_method;

template <class T> struct Raised : T, RaisedInPython {
    Raised(const T &native, Handle original) : T(native), RaisedInPython{hold(original)} {}
};

// Throws a `T` if the Python exception came from one, or is of its class.
template <class T> void throw_as(Handle error) {
    const py::dict attributes = py::getattr(error, "__dict__", py::dict());
    Object native = attributes.attr("get")("native");
    if (!py::isinstance<T>(native)) {
        if (exception_class<T>.ptr() == PyExc_RuntimeError || !py::isinstance(error, exception_class<T>)) return;
        const Handle cls = py::detail::get_type_handle(typeid(T), false);
        native = py::reinterpret_steal<Object>(cls ? PyObject_CallObject(cls.ptr(), error.attr("args").ptr()) : nullptr);
        PyErr_Clear();
        // It may point to the message.
        if (native) error.attr("native") = native;
    }
    if (native) throw Raised<T>(native.cast<const T &>(), error);
    if constexpr (std::is_constructible_v<T, std::string>) throw Raised<T>(T(error.attr("__str__")().cast<std::string>()), error);
    else if constexpr (std::is_default_constructible_v<T>) throw Raised<T>(T(), error);
}

// pybind11 would raise a UnicodeDecodeError in place of an exception whose message is not UTF-8.
inline void translate_any_text(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(thrown);
    } catch (const py::error_already_set &) {
        throw;
    } catch (const std::exception &error) {
        if (py::isinstance<py::str>(text_or_bytes(error.what(), std::strlen(error.what())))) throw;
        raise(standard_class(error), error.what(), {});
    }
}

// This module's, and those of the modules that it imports.
inline std::vector<Translator> *own_translators = nullptr;

inline void add_translator(Translator translator) {
    if (std::count(own_translators->begin(), own_translators->end(), translator)) return;
    own_translators->push_back(translator);
    py::register_local_exception_translator(std::move(translator));
}

// Translators run newest first, and bases are registered before the classes that derive from them.
template <class T> void translate_to(py::handle type) {
    exception_class<T> = type;
    if constexpr (!std::is_final_v<T> && py::detail::is_copy_constructible<T>::value) registry().throwers.push_back(throw_as<T>);
    add_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(thrown);
        } catch (const RaisedInPython &original) {
            PyErr_SetObject(py::type::handle_of(original.error.get()).ptr(), original.error.get());
        } catch (T &error) {
            py::object native;
            if constexpr (py::detail::is_copy_constructible<T>::value) native = py::cast(error, py::return_value_policy::copy);
            if constexpr (has_what<T>::value) raise(exception_class<T>, error.what(), native);
            else if (native && message_method<T> && py::hasattr(native, message_method<T>)) raise(exception_class<T>, py::str(native.attr(message_method<T>)()), native);
            else raise(exception_class<T>, "C++ threw " + py::type_id<T>() + "; see this exception's `native`", native);
        }
    });
}

template <class T, class... Bases> void exception(py::handle scope, const char *name, const char *doc, const char *message = nullptr) {
    message_method<T> = message;
    py::tuple bases = sizeof...(Bases) ? py::tuple(py::make_tuple(exception_class<Bases>...)) : py::tuple(py::make_tuple(standard_class(static_cast<const T *>(nullptr))));
    translate_to<T>(define_exception(scope, name, bases, doc));
}
}  // namespace bindline
