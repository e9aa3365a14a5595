// C++ exception classes as Python exception classes.
#pragma once

#include "enums.hpp"

#include <new>
#include <stdexcept>

namespace bindline BINDLINE_HIDDEN {

// A Python exception cannot be a wrapper too, so it holds a copy of the C++ object and passes look-ups on.
BINDLINE_ONCE Handle define_exception(Handle scope, const char *name, const Tuple &bases, const char *doc) {
    const Object members = dict_of({{"__module__", module_name(scope)}, {"__qualname__", qualified_name(scope, name)}, {"__doc__", text_of(doc)}});
    Object type = Handle(reinterpret_cast<PyObject *>(&PyType_Type))(name, bases, members);
    method(type, "__getattr__", [](Handle self, const std::string &attribute) -> Object {
        const Object own = self.attr("__dict__");
        if (attribute.rfind("__", 0) == 0) throw attribute_error(attribute);
        if (!own_attribute(self, "native")) {
            // One that Python made has the arguments of a constructor.
            const Object native = attribute_or(type_of(self), "Native", none());
            PyObject *made = PyObject_CallObject(native.ptr(), self.attr("args").ptr());
            if (!made) PyErr_Clear(), throw attribute_error(attribute);
            own["native"] = steal(made);
        }
        if (attribute == "native") return own["native"];
        return own["native"].attr(attribute.c_str());
    });
    scope.attr(name) = type;
    return type.release();
}

BINDLINE_ONCE void raise_as(Handle type, const std::string &message, Object native) {
    Object error = type(text_of(message));
    if (native) error.attr("native") = native;
    PyErr_SetObject(type.ptr(), error.ptr());
}

template <class T, class = void> struct has_what : std::false_type {};
template <class T> struct has_what<T, std::void_t<decltype(std::string(std::declval<T &>().what()))>> : std::true_type {};

template <class T> inline Handle exception_class;

// The method that gives the text of one with no `what`.
template <class T> inline const char *message_method;

template <class T> struct Raised : T, RaisedInPython {
    Raised(const T &native, Handle original) : T(native), RaisedInPython{hold(original)} {}
};

// Throws a `T` if the Python exception came from one, or is of its class.
template <class T> void throw_as(Handle error) {
    Object native = own_attribute(error, "native");
    const Handle cls = as_handle(class_of(bound_type<T>()));
    if (!native || !is_instance(native, cls)) {
        if (exception_class<T>.ptr() == PyExc_RuntimeError || !is_instance(error, exception_class<T>)) return;
        native = take(PyObject_CallObject(cls.ptr(), error.attr("args").ptr()));
        PyErr_Clear();
        // It may point to the message.
        if (native) error.attr("native") = native;
    }
    if (native) throw Raised<T>(to_cxx<const T &>(native), error);
    if constexpr (std::is_constructible_v<T, std::string>) throw Raised<T>(T(to_cxx<std::string>(error.attr("__str__")())), error);
    else if constexpr (std::is_default_constructible_v<T>) throw Raised<T>(T(), error);
}

// The binding library would raise a UnicodeDecodeError in place of an exception whose message is not UTF-8.
BINDLINE_ONCE void translate_any_text(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(thrown);
    } catch (const PythonError &) {
        throw;
    } catch (const std::exception &error) {
        if (PyUnicode_Check(text_or_bytes(error.what(), std::strlen(error.what())).ptr())) throw;
        raise_as(standard_class(error), error.what(), {});
    }
}

// This module's, and those of the modules that it imports.
inline std::vector<Translator> *own_translators = nullptr;

BINDLINE_ONCE void add_translator(Translator translator) {
    if (!std::count(own_translators->begin(), own_translators->end(), translator)) own_translators->push_back(translator);
}

inline void translate(std::exception_ptr thrown) {
    for (auto each = own_translators->rbegin(); each != own_translators->rend(); ++each) {
        try {
            return (*each)(thrown);
        } catch (...) {
            thrown = std::current_exception();
        }
    }
    translate_any_text(thrown);
}

// Translators run newest first, and bases are registered before the classes that derive from them.
template <class T> void translate_to(Handle type) {
    exception_class<T> = type;
    if constexpr (!std::is_final_v<T> && is_copyable<T>) registry().throwers.push_back(throw_as<T>);
    add_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(thrown);
        } catch (const RaisedInPython &original) {
            PyErr_SetObject(type_of(original.error.get()).ptr(), original.error.get());
        } catch (T &error) {
            Object native;
            if constexpr (is_copyable<T>) native = to_object(error, Policy::copy);
            if constexpr (has_what<T>::value) raise_as(exception_class<T>, error.what(), native);
            else if (native && message_method<T> && has_attribute(native, message_method<T>)) raise_as(exception_class<T>, printed_text(native.attr(message_method<T>)()), native);
            else raise_as(exception_class<T>, "C++ threw " + cxx_name(typeid(T)) + "; see this exception's `native`", native);
        }
    });
}

template <class T, class... Bases> void exception(Handle scope, const char *name, const char *doc, const char *message = nullptr) {
    message_method<T> = message;
    Tuple bases = sizeof...(Bases) ? tuple_of(exception_class<Bases>...) : tuple_of(standard_class(static_cast<const T *>(nullptr)));
    translate_to<T>(define_exception(scope, name, bases, doc));
}
}  // namespace bindline
