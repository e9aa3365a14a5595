// A `std::variant` takes the alternative that an overloaded function would, whatever the order of its types.
#pragma once

#include "scalars.hpp"

#include <pybind11/stl.h>

#include <variant>

namespace bindline BINDLINE_HIDDEN {

template <class T, class = void> struct held_by {};
template <class T> struct held_by<T, std::enable_if_t<!std::is_base_of_v<py::detail::type_caster_generic, py::detail::make_caster<T>>, std::void_t<typename T::value_type>>> {
    using type = typename T::value_type;
};

// The lower goes first. When values may be converted, a whole float is still a float, and anything at all would be a bool.
template <class T, class = void> struct AlternativeRank {
    static constexpr int of(bool convert) {
        if (std::is_same_v<T, bool>) return convert ? 9 : 1;
        if (py::detail::is_std_char_type<T>::value) return 8;
        if (std::is_integral_v<T>) return convert ? 5 : 2;
        if (std::is_floating_point_v<T>) return std::is_same_v<T, float> ? 4 : 3;
        return convert ? 6 : 0;
    }
};
template <class T> struct AlternativeRank<T, std::void_t<typename held_by<T>::type>> {
    static constexpr int of(bool convert) {
        // Text goes before a single character, and containers in the order of their elements.
        if (py::detail::is_std_char_type<typename held_by<T>::type>::value) return 7;
        return 10 + AlternativeRank<typename held_by<T>::type>::of(convert);
    }
};
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <class First, class... Others> struct type_caster<std::variant<First, Others...>> : variant_caster<std::variant<First, Others...>> {
    bool load(handle source, bool convert) { return load_ranked<First, Others...>(source, false) || (convert && load_ranked<First, Others...>(source, true)); }

private:
    template <class... T> bool load_ranked(handle source, bool convert) {
        const int last = std::max({bindline::AlternativeRank<T>::of(convert)...});
        for (int rank = 0; rank <= last; ++rank) {
            if (((bindline::AlternativeRank<T>::of(convert) == rank && this->load_alternative(source, convert, type_list<T>{})) || ...)) return true;
        }
        return false;
    }
};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
