// Joins pybind11's casters and bindline's, for a module that has hand-written code or Eigen's matrices.
#pragma once

#include "bindline/backends/pybind11/prelude.hpp"
#include "bindline/support.hpp"

#include <pybind11/functional.h>
#include <pybind11/stl.h>

namespace bindline BINDLINE_HIDDEN {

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

    bool load(py::handle source, bool convert) { return source && Own::load(source.ptr(), convert); }
    template <class Given> static py::handle cast(Given &&source, py::return_value_policy policy, py::handle parent) {
        return Own::cast(std::forward<Given>(source), Policy(policy), parent.ptr()).ptr();
    }
};

static_assert(int(py::return_value_policy::take_ownership) == int(Policy::take_ownership) &&
              int(py::return_value_policy::reference_internal) == int(Policy::reference_internal));

template <class T, bool = is_complete<type_caster<T>>> constexpr bool is_offered = false;
template <class T> constexpr bool is_offered<T, true> = std::is_base_of_v<OfferedCaster, type_caster<T>>;

template <std::size_t Length, class... Types> constexpr auto own_name(const py::detail::descr<Length, Types...> &name) {
    return with_text<TypeName<Length, Types...>>(name.text);
}

// pybind11's caster of a type, for bindline to use.
template <class T, class Own = py::detail::make_caster<T>> struct LibraryCaster : Own {
    static constexpr auto name = own_name(Own::name);
    static constexpr const ArrayNeeds *needs = library_needs<T>;

    bool load(Handle source, bool convert) {
        // pybind11 converts only while it has somewhere to keep the result. Its casters of matrices keep that too.
        const py::detail::loader_life_support temporaries;
        return Own::load(source.ptr(), convert);
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        return Own::cast(std::forward<Given>(source), py::return_value_policy(policy), parent.ptr()).ptr();
    }
};

template <class T>
struct default_caster<T,
                      std::enable_if_t<!std::is_base_of_v<py::detail::type_caster_generic, py::detail::make_caster<T>>>>
    : LibraryCaster<T> {};

template <class T>
constexpr bool
    is_library_object<T, std::void_t<decltype(static_cast<const py::detail::pyobject_tag *>(std::declval<T *>()))>> =
        std::is_class_v<T>;

template <> struct type_caster<py::args> : LibraryCaster<py::args>, Rest {};
template <> struct type_caster<py::kwargs> : LibraryCaster<py::kwargs>, RestOfKeywords {};

// `py::classh` asks for this base. The one that is used lies in `Trampoline`.
template <class Base> struct TrampolineMark<Base> : py::trampoline_self_life_support {};

} // namespace bindline

#define BINDLINE_LIBRARY_MODULE(name, variable) BINDLINE_MODULE_AS(pybind11::module_, name, variable)

namespace PYBIND11_NAMESPACE {
namespace detail {

template <class T>
struct type_caster_enum_type_enabled<T, std::enable_if_t<bindline::is_offered<T>>> : std::false_type {};
template <class T> struct type_caster<T, std::enable_if_t<bindline::is_offered<T>>> : bindline::ForLibrary<T> {};
#ifdef BINDLINE_HAS_INT128
template <> struct type_caster<bindline::Int128, void> : bindline::ForLibrary<bindline::Int128> {};
template <> struct type_caster<bindline::UnsignedInt128, void> : bindline::ForLibrary<bindline::UnsignedInt128> {};
#endif

} // namespace detail
} // namespace PYBIND11_NAMESPACE
