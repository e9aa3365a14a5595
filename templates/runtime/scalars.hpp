// Numbers and strings, converted with nothing lost: no float is cut to an integer, and text need not be UTF-8.
#pragma once

#include "library.hpp"

#include <limits>
#include <string>
#include <string_view>
#include <type_traits>

namespace bindline BINDLINE_HIDDEN {

template <class T> using same = T;
template <class T> using bare = std::remove_cv_t<std::remove_reference_t<T>>;

[[noreturn]] BINDLINE_ONCE void throw_python_error() { throw PythonError(); }
[[noreturn]] BINDLINE_ONCE void throw_null_reference() { throw NullReference(); }

inline Object steal(PyObject *made) {
    if (!made) throw_python_error();
    return take(made);
}
// For a variable of the support code. Each source would otherwise compile its constructor.
template <class T> BINDLINE_NOINLINE T *made_once() { return new T; }

inline Object none() { return share(Py_None); }

// Notes that C++ is given an address inside `made`, which conversion made from the argument that is being loaded.
BINDLINE_ONCE void stand_in(Handle made);

// A byte that is no part of UTF-8 becomes a lone surrogate, as in a file name.
inline Object text_of(std::string_view bytes) { return steal(PyUnicode_DecodeUTF8(bytes.data(), Py_ssize_t(bytes.size()), "surrogateescape")); }

// What a `bytes` or a `bytearray` holds.
inline std::string_view bytes_in(Handle source) {
    PyObject *given = source.ptr();
    if (PyBytes_Check(given)) return {PyBytes_AsString(given), std::size_t(PyBytes_Size(given))};
    return {PyByteArray_AsString(given), std::size_t(PyByteArray_Size(given))};
}

// The bytes of a `str`, which end in a zero. If they had to be made, `encoded` holds them.
BINDLINE_ONCE bool bytes_of_text(Handle text, std::string_view &bytes, Object &encoded) {
    Py_ssize_t size = 0;
    if (const char *start = PyUnicode_AsUTF8AndSize(text.ptr(), &size)) return bytes = {start, std::size_t(size)}, true;
    PyErr_Clear();
    encoded = take(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape"));
    if (!encoded) return PyErr_Clear(), false;
    return bytes = bytes_in(encoded), true;
}

inline bool has_slot(Handle object, int slot) { return PyType_GetSlot(Py_TYPE(object.ptr()), slot) != nullptr; }

// The `int` that `source` stands for, or null. With `convert`, a number of another kind will do if it is whole.
BINDLINE_ONCE Object whole_number(Handle source, bool convert) {
    PyObject *given = source.ptr();
    // A `Char` has an index, but must reach the overload for characters.
    if (PyUnicode_Check(given) || PyFloat_Check(given)) return {};
    const bool is_index = PyIndex_Check(given);
    if (!is_index && !(convert && has_slot(source, Py_nb_int))) return {};
    Object whole = take(is_index ? PyNumber_Index(given) : PyNumber_Long(given));
    if (whole && !is_index && has_slot(source, Py_nb_float) && PyFloat_AsDouble(given) != PyLong_AsDouble(whole.ptr())) whole = Object();
    if (!PyErr_Occurred()) return whole;
    PyErr_Clear();
    return {};
}

// A constant of any integer or enum type.
template <class T> Object integer_of(T value) {
    if constexpr (std::is_enum_v<T>) return integer_of(static_cast<std::underlying_type_t<T>>(value));
    else if constexpr (std::is_signed_v<T>) return steal(PyLong_FromLongLong(value));
    else return steal(PyLong_FromUnsignedLongLong(value));
}
inline Object float_of(double value) { return steal(PyFloat_FromDouble(value)); }
inline Object truth(bool value) { return share(value ? Py_True : Py_False); }

template <class T> struct ValueCaster {
    T value{};

    template <class U> using cast_op_type = MovedAs<U>;
    operator T *() { return &value; }
    operator T &() { return value; }
    operator T &&() && { return std::move(value); }
};

template <class Wide> BINDLINE_NOINLINE bool load_wide(Handle source, bool convert, Wide &wide) {
    if (!source) return false;
    if (!PyLong_Check(source.ptr())) return !PyUnicode_Check(source.ptr()) && load_wide(whole_number(source, convert), false, wide);
    if constexpr (std::is_signed_v<Wide>) wide = (sizeof(long) == sizeof(Wide) ? PyLong_AsLong(source.ptr()) : PyLong_AsLongLong(source.ptr()));
    else wide = PyLong_AsUnsignedLongLong(source.ptr());
    return wide != Wide(-1) || !PyErr_Occurred() || (PyErr_Clear(), false);
}

template <class T> struct IntegerCaster : ValueCaster<T> {
    static constexpr auto name = const_name("int");

    bool load(Handle source, bool convert) {
        std::conditional_t<std::is_signed_v<T>, long long, unsigned long long> wide;
        return load_wide(source, convert, wide) && (this->value = T(wide)) == wide;
    }
    static Handle cast(T source, Policy, Handle) {
        if constexpr (std::is_signed_v<T>) return PyLong_FromLongLong(source);
        else return PyLong_FromUnsignedLongLong(source);
    }
    static Handle cast(const T *source, Policy policy, Handle parent) { return source ? cast(*source, policy, parent) : none().release(); }
};

BINDLINE_ONCE bool load_real(PyObject *given, bool convert, double &real) {
    if (!given || PyUnicode_CheckExact(given) || !(convert || PyLong_Check(given) || PyFloat_Check(given))) return false;
    real = PyFloat_AsDouble(given);
    return real != -1 || !PyErr_Occurred() || (PyErr_Clear(), false);
}

template <class T> struct FloatCaster : ValueCaster<T> {
    static constexpr auto name = const_name("float");

    bool load(Handle source, bool convert) {
#ifndef Py_LIMITED_API
        if (source && PyFloat_CheckExact(source.ptr())) return this->value = T(PyFloat_AS_DOUBLE(source.ptr())), true;
#endif
        double real;
        return load_real(source.ptr(), convert, real) && (this->value = T(real), true);
    }
    static Handle cast(T source, Policy, Handle) { return PyFloat_FromDouble(double(source)); }
    static Handle cast(const T *source, Policy policy, Handle parent) { return source ? cast(*source, policy, parent) : none().release(); }
};

template <class Text> struct TextCaster : ValueCaster<Text> {
    static constexpr auto name = const_name("str");
    // For a caster of `char` that is built on this one.
    static constexpr std::size_t UTF_N = 8;

    BINDLINE_NOINLINE bool load(Handle source, bool) {
        std::string_view bytes;
        Object encoded;
        PyObject *given = source.ptr();
        if (!given) return false;
        if (PyUnicode_Check(given) ? !bytes_of_text(source, bytes, encoded) : !PyBytes_Check(given) && !PyByteArray_Check(given)) return false;
        if (!PyUnicode_Check(given)) bytes = bytes_in(source);
        if constexpr (std::is_same_v<Text, std::string_view>) stand_in(encoded ? Handle(encoded) : source);
        this->value = Text(bytes);
        return true;
    }
    static Handle cast(const Text &source, Policy, Handle) { return text_of(source).release(); }
    static Handle cast(const Text *source, Policy, Handle) { return (source ? text_of(*source) : none()).release(); }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<signed char, void> : bindline::IntegerCaster<signed char> {};
template <> struct type_caster<unsigned char, void> : bindline::IntegerCaster<unsigned char> {};
template <> struct type_caster<short, void> : bindline::IntegerCaster<short> {};
template <> struct type_caster<unsigned short, void> : bindline::IntegerCaster<unsigned short> {};
template <> struct type_caster<int, void> : bindline::IntegerCaster<int> {};
template <> struct type_caster<unsigned, void> : bindline::IntegerCaster<unsigned> {};
template <> struct type_caster<long, void> : bindline::IntegerCaster<long> {};
template <> struct type_caster<unsigned long, void> : bindline::IntegerCaster<unsigned long> {};
template <> struct type_caster<long long, void> : bindline::IntegerCaster<long long> {};
template <> struct type_caster<unsigned long long, void> : bindline::IntegerCaster<unsigned long long> {};
template <> struct type_caster<float, void> : bindline::FloatCaster<float> {};
template <> struct type_caster<double, void> : bindline::FloatCaster<double> {};
template <> struct type_caster<long double, void> : bindline::FloatCaster<long double> {};
template <> struct type_caster<std::string, void> : bindline::TextCaster<std::string> {};
template <> struct type_caster<std::string_view, void> : bindline::TextCaster<std::string_view> {};
BINDLINE_END_CASTERS
