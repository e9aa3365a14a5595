// Integers and strings, converted with nothing lost.
//
// pybind11's own casters truncate a float to an integer and refuse text that is not UTF-8. These take their place
// everywhere, inside containers too, and so must be declared before the rest of pybind11 is included.
#pragma once

#include "versions.hpp"

#include <pybind11/detail/type_caster_base.h>

#include "portability.hpp"

#include <limits>
#include <string>
#include <string_view>
#include <type_traits>

namespace bindline BINDLINE_HIDDEN {
namespace py = pybind11;

template <class T> using same = T;
template <class T> using bare = std::remove_cv_t<std::remove_reference_t<T>>;

// The names by which code that is printed for any binding library knows this one's types.
using Object = py::object;
using Handle = py::handle;

inline Object steal(PyObject *made) {
    if (!made) throw py::error_already_set();
    return py::reinterpret_steal<Object>(made);
}
inline Object share(Handle object) { return py::reinterpret_borrow<Object>(object); }

// Notes that C++ is given an address inside `made`, which conversion made from the argument that is being loaded.
inline void stand_in(Handle made);

// A byte that is no part of UTF-8 becomes a lone surrogate, as in a file name.
inline Object text_of(std::string_view bytes) { return steal(PyUnicode_DecodeUTF8(bytes.data(), py::ssize_t(bytes.size()), "surrogateescape")); }

// The bytes of a `str`, which end in a zero. If they had to be made, `encoded` holds them.
inline bool bytes_of_text(Handle text, std::string_view &bytes, Object &encoded) {
    py::ssize_t size = 0;
    if (const char *start = PyUnicode_AsUTF8AndSize(text.ptr(), &size)) return bytes = {start, std::size_t(size)}, true;
    PyErr_Clear();
    encoded = py::reinterpret_steal<Object>(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape"));
    if (!encoded) return PyErr_Clear(), false;
    bytes = {PyBytes_AS_STRING(encoded.ptr()), std::size_t(PyBytes_GET_SIZE(encoded.ptr()))};
    return true;
}

// The `int` that `source` stands for, or null. With `convert`, a number of another kind will do if it is whole.
inline Object whole_number(Handle source, bool convert) {
    PyObject *given = source.ptr();
    const PyNumberMethods *methods = Py_TYPE(given)->tp_as_number;
    // A `Char` has an index, but must reach the overload for characters.
    if (!methods || PyFloat_Check(given) || PyUnicode_Check(given)) return {};
    const bool is_index = methods->nb_index != nullptr;
    if (!is_index && !(convert && methods->nb_int)) return {};
    auto whole = py::reinterpret_steal<Object>(is_index ? PyNumber_Index(given) : PyNumber_Long(given));
    if (whole && !is_index && methods->nb_float && PyFloat_AsDouble(given) != PyLong_AsDouble(whole.ptr())) whole = {};
    if (!PyErr_Occurred()) return whole;
    PyErr_Clear();
    return {};
}

template <class T> struct ValueCaster {
    T value{};

    template <class U> using cast_op_type = py::detail::movable_cast_op_type<U>;
    operator T *() { return &value; }
    operator T &() { return value; }
    operator T &&() && { return std::move(value); }
};

template <class T> struct IntegerCaster : ValueCaster<T> {
    static constexpr auto name = py::detail::const_name("int");

    bool load(Handle source, bool convert) {
        if (!source) return false;
        if (!PyLong_Check(source.ptr())) return load(whole_number(source, convert), false);
        std::conditional_t<std::is_signed_v<T>, long long, unsigned long long> wide;
        if constexpr (std::is_signed_v<T>) wide = PyLong_AsLongLong(source.ptr());
        else wide = PyLong_AsUnsignedLongLong(source.ptr());
        if (wide == decltype(wide)(-1) && PyErr_Occurred()) return PyErr_Clear(), false;
        this->value = T(wide);
        return this->value == wide;
    }
    static Handle cast(T source, py::return_value_policy, Handle) {
        if constexpr (std::is_signed_v<T>) return PyLong_FromLongLong(source);
        else return PyLong_FromUnsignedLongLong(source);
    }
    static Handle cast(const T *source, py::return_value_policy policy, Handle parent) { return source ? cast(*source, policy, parent) : py::none().release(); }
};

template <class Text> struct TextCaster : ValueCaster<Text> {
    static constexpr auto name = py::detail::const_name("str");
    // For the caster of `char`, which is built on this one.
    static constexpr std::size_t UTF_N = 8;

    bool load(Handle source, bool) {
        std::string_view bytes;
        Object encoded;
        PyObject *given = source.ptr();
        if (!given) return false;
        if (PyBytes_Check(given)) bytes = {PyBytes_AS_STRING(given), std::size_t(PyBytes_GET_SIZE(given))};
        else if (PyByteArray_Check(given)) bytes = {PyByteArray_AS_STRING(given), std::size_t(PyByteArray_GET_SIZE(given))};
        else if (!PyUnicode_Check(given) || !bytes_of_text(source, bytes, encoded)) return false;
        if constexpr (std::is_same_v<Text, std::string_view>) stand_in(encoded ? Handle(encoded) : source);
        this->value = Text(bytes);
        return true;
    }
    static Handle cast(const Text &source, py::return_value_policy, Handle) { return text_of(source).release(); }
    static Handle cast(const Text *source, py::return_value_policy, Handle) { return (source ? text_of(*source) : py::none()).release(); }
};
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <class, class> class type_caster;

template <> class type_caster<signed char, void> : public bindline::IntegerCaster<signed char> {};
template <> class type_caster<unsigned char, void> : public bindline::IntegerCaster<unsigned char> {};
template <> class type_caster<short, void> : public bindline::IntegerCaster<short> {};
template <> class type_caster<unsigned short, void> : public bindline::IntegerCaster<unsigned short> {};
template <> class type_caster<int, void> : public bindline::IntegerCaster<int> {};
template <> class type_caster<unsigned, void> : public bindline::IntegerCaster<unsigned> {};
template <> class type_caster<long, void> : public bindline::IntegerCaster<long> {};
template <> class type_caster<unsigned long, void> : public bindline::IntegerCaster<unsigned long> {};
template <> class type_caster<long long, void> : public bindline::IntegerCaster<long long> {};
template <> class type_caster<unsigned long long, void> : public bindline::IntegerCaster<unsigned long long> {};
template <> class type_caster<std::string, void> : public bindline::TextCaster<std::string> {};
template <> class type_caster<std::string_view, void> : public bindline::TextCaster<std::string_view> {};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE

#include <pybind11/pybind11.h>
