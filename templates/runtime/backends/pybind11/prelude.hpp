// The start of pybind11, with bindline's casters of numbers and text in place of its own.
//
// They must come before the rest of pybind11, and be the same in every source of a module.
#pragma once

#include "bindline/core/scalars.hpp"
#include "bindline/values/numbers.hpp"

// An optimized build does without the check of the GIL at each change of a count.
#if defined(__OPTIMIZE__) && !defined(PYBIND11_NO_ASSERT_GIL_HELD_INCREF_DECREF)
#define PYBIND11_NO_ASSERT_GIL_HELD_INCREF_DECREF
#endif

#include <pybind11/detail/common.h>

#if PYBIND11_VERSION_MAJOR < 3
#error "these bindings need pybind11 3.0 or 3.1, and this one is older"
// Stops the compiler before the errors that would bury this one.
#include <bindline needs pybind11 3.0 or 3.1>
#elif (PYBIND11_VERSION_MAJOR > 3 || PYBIND11_VERSION_MINOR > 1) && !defined(BINDLINE_ALLOW_UNTESTED)
#error                                                                                                                 \
    "these bindings use pybind11's internals, and are tested with 3.0 and 3.1; use one, or define BINDLINE_ALLOW_UNTESTED"
#include <bindline needs pybind11 3.0 or 3.1>
#endif

#include <pybind11/detail/type_caster_base.h>

namespace bindline BINDLINE_HIDDEN {

namespace py = pybind11;

template <std::size_t Length, class... Types, std::size_t... I>
constexpr auto library_name(const TypeName<Length, Types...> &name, std::index_sequence<I...>) {
    return py::detail::descr<Length, Types...>(name.text[I]...);
}
template <std::size_t Length, class... Types> constexpr auto library_name(const TypeName<Length, Types...> &name) {
    return library_name(name, std::make_index_sequence<Length>());
}

// bindline's caster of a type, for pybind11 to use.
template <class T> struct ForLibrary : type_caster<T> {
    using Own = type_caster<T>;
    static constexpr auto name = library_name(Own::name);
    // pybind11's caster of `char` asks this of that of `std::string`.
    static constexpr std::size_t UTF_N = 8;

    bool load(py::handle source, bool convert) { return source && Own::load(source.ptr(), convert); }
    template <class Given> static py::handle cast(Given &&source, py::return_value_policy policy, py::handle parent) {
        return Own::cast(std::forward<Given>(source), Policy(policy), parent.ptr()).ptr();
    }
};

static_assert(int(py::return_value_policy::take_ownership) == int(Policy::take_ownership) &&
              int(py::return_value_policy::reference_internal) == int(Policy::reference_internal));

} // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {

template <class T, class> struct type_caster;

template <> struct type_caster<signed char, void> : bindline::ForLibrary<signed char> {};
template <> struct type_caster<unsigned char, void> : bindline::ForLibrary<unsigned char> {};
template <> struct type_caster<short, void> : bindline::ForLibrary<short> {};
template <> struct type_caster<unsigned short, void> : bindline::ForLibrary<unsigned short> {};
template <> struct type_caster<int, void> : bindline::ForLibrary<int> {};
template <> struct type_caster<unsigned, void> : bindline::ForLibrary<unsigned> {};
template <> struct type_caster<long, void> : bindline::ForLibrary<long> {};
template <> struct type_caster<unsigned long, void> : bindline::ForLibrary<unsigned long> {};
template <> struct type_caster<long long, void> : bindline::ForLibrary<long long> {};
template <> struct type_caster<unsigned long long, void> : bindline::ForLibrary<unsigned long long> {};
template <> struct type_caster<float, void> : bindline::ForLibrary<float> {};
template <> struct type_caster<double, void> : bindline::ForLibrary<double> {};
template <> struct type_caster<long double, void> : bindline::ForLibrary<long double> {};
template <> struct type_caster<std::string, void> : bindline::ForLibrary<std::string> {};
template <> struct type_caster<std::string_view, void> : bindline::ForLibrary<std::string_view> {};
#ifdef BINDLINE_HAS_INT128
template <> struct type_caster<bindline::Int128, void> : bindline::ForLibrary<bindline::Int128> {};
template <> struct type_caster<bindline::UnsignedInt128, void> : bindline::ForLibrary<bindline::UnsignedInt128> {};
#endif

} // namespace detail
} // namespace PYBIND11_NAMESPACE

#include <pybind11/pybind11.h>
