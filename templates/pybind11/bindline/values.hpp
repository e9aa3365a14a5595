// The rest of pybind11, and what it knows of a C++ type.
#pragma once

#include "elements.hpp"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace bindline BINDLINE_HIDDEN {

using py::detail::cast_op;

// Keeps what conversions make while it lives.
struct Temporaries {
    mutable py::detail::loader_life_support support;
};

template <class T, bool = std::is_class_v<T> || std::is_union_v<T>> constexpr bool has_wrapper = false;
template <class T> constexpr bool has_wrapper<T, true> = std::is_base_of_v<py::detail::type_caster_base<T>, Caster<T>>;
template <class A> constexpr bool is_bound_class = has_wrapper<py::detail::intrinsic_t<A>>;
template <class T, class = const py::detail::pyobject_tag *> constexpr bool is_python_object = false;
template <class T> constexpr bool is_python_object<T, decltype(static_cast<const py::detail::pyobject_tag *>(std::declval<T *>()))> = std::is_class_v<T>;
template <class T> constexpr bool is_copyable = py::detail::is_copy_constructible<T>::value;

// A type in Python's words, with `%` for each of `types`.
struct TypeText {
    const char *text;
    const std::type_info *const *types;
};

template <class Own> struct Described {
    static constexpr auto name = Own::name;
    static constexpr auto types = decltype(name)::types();
    static constexpr TypeText text{name.text, types.data()};
};

// Sets Python's error from the exception that is being handled.
BINDLINE_COLD inline void raise_current() {
    try {
        throw;
    } catch (PythonError &error) {
        error.restore();
    } catch (...) {
        py::detail::try_translate_exceptions();
    }
}

inline Handle raised_object(const PythonError &error) { return error.value(); }

struct Tuple;
struct List;
template <class T, class A> using VectorCaster = NumbersCaster<std::vector<T, A>, py::detail::list_caster<std::vector<T, A>, T>>;
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct handle_type_name<bindline::Tuple> : handle_type_name<tuple> {};
template <> struct handle_type_name<bindline::List> : handle_type_name<list> {};

template <class A> struct type_caster<std::vector<short, A>> : bindline::VectorCaster<short, A> {};
template <class A> struct type_caster<std::vector<unsigned short, A>> : bindline::VectorCaster<unsigned short, A> {};
template <class A> struct type_caster<std::vector<int, A>> : bindline::VectorCaster<int, A> {};
template <class A> struct type_caster<std::vector<unsigned, A>> : bindline::VectorCaster<unsigned, A> {};
template <class A> struct type_caster<std::vector<long, A>> : bindline::VectorCaster<long, A> {};
template <class A> struct type_caster<std::vector<unsigned long, A>> : bindline::VectorCaster<unsigned long, A> {};
template <class A> struct type_caster<std::vector<long long, A>> : bindline::VectorCaster<long long, A> {};
template <class A> struct type_caster<std::vector<unsigned long long, A>> : bindline::VectorCaster<unsigned long long, A> {};
template <class A> struct type_caster<std::vector<signed char, A>> : bindline::VectorCaster<signed char, A> {};
template <class A> struct type_caster<std::vector<unsigned char, A>> : bindline::VectorCaster<unsigned char, A> {};
template <class A> struct type_caster<std::vector<float, A>> : bindline::VectorCaster<float, A> {};
template <class A> struct type_caster<std::vector<double, A>> : bindline::VectorCaster<double, A> {};
BINDLINE_END_CASTERS
