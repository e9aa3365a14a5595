// Parameters and results that need a type of their own.
#pragma once

#include "buffers.hpp"

#include <array>
#include <iterator>
#include <optional>

namespace bindline BINDLINE_HIDDEN {

// A parameter whose default is no constant. Python's default is `...`, and C++ evaluates the real one at each call.
template <class T> struct Defaulted {
    caster_for<T> *caster = nullptr;

    explicit operator bool() const { return caster != nullptr; }
    decltype(auto) get() const {
        const Gil gil;
        if constexpr (std::is_same_v<T, const char *>) return static_cast<CString &>(*caster).data();
        else return cast_op<T>(std::move(*caster));
    }
};

BINDLINE_ONCE void require_omitted(bool given, const char *later, const char *earlier) {
    if (given) throw type_error(std::string(earlier) + " must be given with " + later + ", since only C++ can evaluate its default");
}

template <class T> std::optional<std::remove_const_t<T>> copy_of(T *value) {
    if (!value) return std::nullopt;
    return *value;
}

template <class T> T copied(const T &value) { return value; }

template <class T, class Count> void require(const std::vector<T> &list, Count wanted, const char *name) {
    require_length(list.size(), static_cast<long long>(wanted), name);
}

// A list has no bytes to count, so a size can only mean its elements.
template <class T, class Count> void require_bytes(const std::vector<T> &list, Count wanted, const char *name) { require(list, wanted, name); }

// A nested `std::array` has the layout of the C array.
template <class CArray, class Array> CArray &as_c_array(Array &array) {
    static_assert(sizeof(CArray) == sizeof(Array));
    return reinterpret_cast<CArray &>(array);
}

BINDLINE_ONCE Object text_or_bytes(const char *text, std::size_t size) {
    if (PyObject *decoded = PyUnicode_DecodeUTF8(text, Py_ssize_t(size), nullptr)) return take(decoded);
    PyErr_Clear();
    return bytes_of({text, size});
}

// If both throw, the first exception counts.
template <class First, class Second> auto either(First first, Second second) -> decltype(first()) {
    try {
        return first();
    } catch (...) {
        try {
            return second();
        } catch (...) {
        }
        throw;
    }
}

// For a class whose own `operator delete` cannot be called, and for one whose destructor does not compile.
template <class T> struct global_deleter {
    void operator()(T *object) const { ::delete object; }
};
template <class T> struct never_deleter {
    void operator()(T *) const {}
};

// A result that is `bytes` in Python.
struct Binary {
    std::string text;
};

// Checks an index as Python does, where C++ would not.
template <class Index, class Size> Index checked_index(Py_ssize_t index, Size size) {
    if (index < 0) index += Py_ssize_t(size);
    if (index < 0 || index >= Py_ssize_t(size)) throw index_error("index out of range");
    return Index(index);
}
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T> struct type_caster<bindline::Defaulted<T>> : bindline::ValueCaster<bindline::Defaulted<T>> {
    static constexpr auto name = bindline::caster_for<T>::name;
    bindline::caster_for<T> inner;
    bool load(bindline::Handle source, bool convert) {
        if (source.ptr() == Py_Ellipsis) return true;
        this->value.caster = &inner;
        return inner.load(source, convert);
    }
};

template <> struct type_caster<bindline::Binary> {
    static constexpr auto name = const_name("bytes");
    static bindline::Handle cast(const bindline::Binary &source, bindline::Policy, bindline::Handle) { return bindline::bytes_of(source.text).release(); }
};
BINDLINE_END_CASTERS
