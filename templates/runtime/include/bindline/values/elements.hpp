// The numbers in buffers.
#pragma once

#include "bindline/core/scalars.hpp"

#include <cstring>

BINDLINE_BEGIN(values)

// What a pointer leads to. `kind` is numpy's letter, or `v` for anything but a number.
struct Element {
    char kind;
    std::size_t size;

    bool operator==(const Element &other) const { return kind == other.kind && size == other.size; }
    bool operator!=(const Element &other) const { return !(*this == other); }
    bool is_number() const { return kind != 'v'; }
    std::string dtype() const;
    // As in the buffer protocol.
    std::string format() const;
};
inline constexpr Element untyped{'v', 1};

// C's complex numbers, and the pairs that stand for them.
template <class T>
constexpr bool is_complex =
    std::is_same_v<T, ComplexFloat> || std::is_same_v<T, ComplexDouble> || std::is_same_v<T, ComplexLongDouble>;
template <class T> constexpr bool is_complex<T[2]> = std::is_floating_point_v<T>;

template <class T> constexpr bool is_complex_class = false;

template <class Qualified> constexpr Element element_of() {
    using T = std::remove_cv_t<Qualified>;
    if constexpr (std::is_enum_v<T>) return element_of<std::underlying_type_t<T>>();
    else if constexpr (is_complex<T> || is_complex_class<T>) return {'c', sizeof(T)};
    else if constexpr (!std::is_arithmetic_v<T>) return untyped;
    else if constexpr (std::is_same_v<T, bool>) return {'b', sizeof(T)};
    else if constexpr (std::is_floating_point_v<T>) return {'f', sizeof(T)};
    else return {std::is_signed_v<T> ? 'i' : 'u', sizeof(T)};
}

Element element_of(const Py_buffer &view);

// A buffer that is held for the length of a call.
class HeldBuffer {
public:
    HeldBuffer() = default;
    HeldBuffer(HeldBuffer &&other) noexcept : view(other.view), held(std::exchange(other.held, false)) {}
    HeldBuffer &operator=(HeldBuffer &&) = delete;
    ~HeldBuffer() {
        if (held) PyBuffer_Release(&view);
    }

    // False, with no error set, if the object has no such buffer.
    bool acquire(Handle source, int flags);

    Py_buffer view{};

private:
    bool held = false;
};

BINDLINE_END()
