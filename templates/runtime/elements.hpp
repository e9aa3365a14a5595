// The numbers in buffers, and vectors of numbers.
#pragma once

#include "scalars.hpp"

#include <cstring>
#include <utility>
#include <vector>

namespace bindline BINDLINE_HIDDEN {

// What a pointer leads to. `kind` is numpy's letter, or `v` for anything but a number.
struct Element {
    char kind;
    std::size_t size;

    bool operator==(const Element &other) const { return kind == other.kind && size == other.size; }
    BINDLINE_NOINLINE std::string dtype() const {
        return kind == 'b' ? "bool" : (kind == 'c' ? "complex" : kind == 'f' ? "float" : kind == 'i' ? "int" : "uint") + std::to_string(8 * size);
    }
    // As in the buffer protocol.
    std::string format() const {
        if (kind == 'c') return "Z" + Element{'f', size / 2}.format();
        const char *letters = kind == 'b' ? "????" : kind == 'f' ? "eefd" : kind == 'i' ? "bhiq" : "BHIQ";
        return {size > 8 ? 'g' : letters[size == 8 ? 3 : size / 2]};
    }
};

// C's complex numbers, and the pairs that stand for them.
template <class T> constexpr bool is_complex = std::is_same_v<T, ComplexFloat> || std::is_same_v<T, ComplexDouble> || std::is_same_v<T, ComplexLongDouble>;
template <class T> constexpr bool is_complex<T[2]> = std::is_floating_point_v<T>;

template <class Qualified> constexpr Element element_of() {
    using T = std::remove_cv_t<Qualified>;
    if constexpr (std::is_enum_v<T>) return element_of<std::underlying_type_t<T>>();
    else if constexpr (is_complex<T>) return {'c', sizeof(T)};
    else if constexpr (!std::is_arithmetic_v<T>) return {'v', 1};
    else return {std::is_same_v<T, bool> ? 'b' : std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u', sizeof(T)};
}

BINDLINE_ONCE Element element_of(const Py_buffer &view) {
    const char *format = view.format ? view.format : "B";
    const std::uint16_t one = 1;
    if (std::strchr(*reinterpret_cast<const char *>(&one) ? "@=<" : "@=>!", *format)) ++format;
    if (*format == 'Z') return {'c', std::size_t(view.itemsize)};
    auto among = [&](const char *letters) { return format[0] && !format[1] && std::strchr(letters, *format); };
    return {among("?") ? 'b' : among("efdg") ? 'f' : among("bhilqn") ? 'i' : among("BHILQNc") ? 'u' : 'v', std::size_t(view.itemsize)};
}

// A buffer that is held for the length of a call.
class HeldBuffer {
public:
    HeldBuffer() = default;
    HeldBuffer(HeldBuffer &&other) noexcept : view(other.view), held(std::exchange(other.held, false)) {}
    HeldBuffer &operator=(HeldBuffer &&) = delete;
    ~HeldBuffer() { release(); }

    bool acquire(Handle source, int flags) {
        release();
        held = PyObject_CheckBuffer(source.ptr()) && PyObject_GetBuffer(source.ptr(), &view, flags | PyBUF_FORMAT) == 0;
        if (!held) PyErr_Clear();
        return held;
    }
    Py_buffer view{};

private:
    void release() {
        if (std::exchange(held, false)) PyBuffer_Release(&view);
    }
    bool held = false;
};

template <class T> bool load_each_number(PyObject *const *items, std::size_t count, bool convert, T *numbers) {
    for (std::size_t at = 0; at < count; ++at) {
        // Anything else may run code that changes the list.
        if (!PyFloat_CheckExact(items[at]) && !PyLong_CheckExact(items[at])) return false;
        std::conditional_t<std::is_integral_v<T>, IntegerCaster<T>, FloatCaster<T>> number;
        if (!number.load(items[at], convert)) return false;
        numbers[at] = number.value;
    }
    return true;
}

// The quick ways to a vector of numbers: a contiguous array of them is one copy. False leaves it to the general way.
template <class Vector> BINDLINE_NOINLINE bool load_numbers(Handle source, [[maybe_unused]] bool convert, Vector &numbers) {
    using T = typename Vector::value_type;
#ifndef Py_LIMITED_API
    if (PyList_CheckExact(source.ptr()) || PyTuple_CheckExact(source.ptr())) {
        numbers.resize(std::size_t(PySequence_Fast_GET_SIZE(source.ptr())));
        return load_each_number(PySequence_Fast_ITEMS(source.ptr()), numbers.size(), convert, numbers.data());
    }
#endif
    HeldBuffer held;
    if (PyBytes_Check(source.ptr()) || !held.acquire(source, PyBUF_C_CONTIGUOUS) || held.view.ndim != 1 || !(element_of(held.view) == element_of<T>())) return false;
    numbers.resize(std::size_t(held.view.len) / sizeof(T));
    if (!numbers.empty()) std::memcpy(numbers.data(), held.view.buf, numbers.size() * sizeof(T));
    return true;
}

template <class Vector, class General> struct NumbersCaster : General {
    bool load(Handle source, bool convert) { return source && (load_numbers(source, convert, this->value) || General::load(source, convert)); }
};
}  // namespace bindline
