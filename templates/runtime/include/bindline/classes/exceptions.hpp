// C++ exception classes as Python exception classes.
#pragma once

#include "bindline/core/raised.hpp"
#include "bindline/lifetime/objects.hpp"

BINDLINE_BEGIN(classes)

// A Python exception cannot be a wrapper too, so it holds a copy of the C++ object as `native`, and passes look-ups on.
Handle define_exception(Handle scope, const char *name, const Tuple &bases, const char *doc);

// Sets Python's error. `native` may be null.
void raise_as(Handle cls, std::string_view message, Handle native);
// The text of an exception with no `what`: from its method or field of this name, if that is given and bound.
std::string message_of(Handle native, const char *method, const std::type_info &type, Handle cls);
void raise_again(const RaisedInPython &original);

// The wrapper of the C++ exception that a Python one came from, or that its arguments make. Null if there is none.
Object native_exception(Handle error, const Bound *bound, bool is_of_its_class);

template <class T, class = void> constexpr bool has_what = false;
template <class T> constexpr bool has_what<T, std::void_t<decltype(std::string(std::declval<T &>().what()))>> = true;

template <class T> inline Handle exception_class;
template <class T> inline const char *message_method;

template <class T> struct Raised : T, RaisedInPython {
    Raised(const T &native, Handle original) : T(native), RaisedInPython{hold(original)} {}
};

// What is thrown has the Python exception with it, unless no class can derive from `T` and copy it.
template <class T, bool CanDerive> [[noreturn]] void throw_copy(const T &native, [[maybe_unused]] Handle error) {
    if constexpr (CanDerive) throw Raised<T>(native, error);
    else throw T(native);
}

// Throws a `T` if the Python exception came from one, or is of its class.
template <class T, bool CanDerive> void throw_as(Handle error) {
    const bool is_of_its_class = !exception_class<T>.is(PyExc_RuntimeError) && is_instance(error, exception_class<T>);
    if (const Object native = native_exception(error, bound_type<T>(), is_of_its_class))
        throw_copy<T, CanDerive>(to_cxx<const T &>(native), error);
    if (!is_of_its_class) return;
    if constexpr (std::is_constructible_v<T, std::string>) throw_copy<T, CanDerive>(T(printed_text(error)), error);
    else if constexpr (std::is_default_constructible_v<T>) throw_copy<T, CanDerive>(T(), error);
}

// Lets C++ catch, as a `T`, what a callback raises.
template <class T, bool CanDerive = true> void throw_back() {
    if constexpr (!std::is_final_v<T> && is_copyable<T>) add_thrower(throw_as<T, CanDerive>);
}

template <class T> void translate_exception(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const RaisedInPython &original) {
        raise_again(original);
    } catch (T &error) {
        Object native;
        if constexpr (is_copyable<T>) native = to_object(error, Policy::copy);
        if constexpr (has_what<T>) raise_as(exception_class<T>, std::string(error.what()), native);
        else raise_as(exception_class<T>, message_of(native, message_method<T>, typeid(T), exception_class<T>), native);
    }
}

// Translators run newest first, and bases are registered before the classes that derive from them.
template <class T> void translate_to(Handle cls, const char *message = nullptr) {
    message_method<T> = message;
    exception_class<T> = cls;
    add_translator(translate_exception<T>);
}

template <class T, class... Bases>
void exception(Handle scope, const char *name, const char *doc, const char *message = nullptr) {
    const Tuple bases = sizeof...(Bases) > 0 ? tuple_of(exception_class<Bases>...)
                                             : tuple_of(standard_class(static_cast<const T *>(nullptr)));
    translate_to<T>(define_exception(scope, name, bases, doc), message);
}

// Takes another module's class for it.
template <class T> void use_exception(Handle cls) { exception_class<T> = cls.inc_ref(); }

BINDLINE_END()
