// A `std::variant` takes the alternative that an overloaded function would, whatever the order of its types.
#pragma once

#include "values.hpp"

#include <algorithm>
#include <optional>
#include <variant>

namespace bindline BINDLINE_HIDDEN {

template <class T> constexpr bool is_character = std::is_same_v<T, char> || std::is_same_v<T, wchar_t> || std::is_same_v<T, char16_t> || std::is_same_v<T, char32_t> || std::is_same_v<T, decltype(u8' ')>;

template <class T> constexpr bool is_plain_number = std::is_arithmetic_v<T> && !std::is_same_v<T, bool> && !is_character<T>;
// These would cost the compiler the standard's traits for each class.
template <class T> constexpr bool is_plain_number<T &> = false;
template <class T> constexpr bool is_plain_number<T *> = false;

template <class T, class = void> struct held_by {};
template <class T> struct held_by<T, std::enable_if_t<!is_bound_class<T>, std::void_t<typename T::value_type>>> {
    using type = typename T::value_type;
};

// The lower goes first. When values may be converted, a whole float is still a float, and anything at all would be a bool.
template <class T, class = void> struct AlternativeRank {
    static constexpr int of(bool convert) {
        if (std::is_same_v<T, bool>) return convert ? 9 : 1;
        if (is_character<T>) return 8;
        if (std::is_integral_v<T>) return convert ? 5 : 2;
        if (std::is_floating_point_v<T>) return std::is_same_v<T, float> ? 4 : 3;
        return convert ? 6 : 0;
    }
};
template <class T> struct AlternativeRank<T, std::void_t<typename held_by<T>::type>> {
    static constexpr int of(bool convert) {
        // Text goes before a single character, and containers in the order of their elements.
        if (is_character<typename held_by<T>::type>) return 7;
        return 10 + AlternativeRank<typename held_by<T>::type>::of(convert);
    }
};

template <class... T> struct VariantCaster {
    using Variant = std::variant<T...>;
    // It need not have a default constructor.
    std::optional<Variant> value;

    template <class U> using cast_op_type = MovedAs<U>;
    operator Variant *() { return &*value; }
    operator Variant &() { return *value; }
    operator Variant &&() && { return std::move(*value); }

    bool load(Handle source, bool convert) { return load_ranked(source, false, std::index_sequence_for<T...>()) || (convert && load_ranked(source, true, std::index_sequence_for<T...>())); }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        return std::visit([&](auto &&each) { return Caster<decltype(each)>::cast(std::forward<decltype(each)>(each), policy, parent); }, std::forward<Given>(source));
    }

private:
    template <std::size_t I, class One> bool load_as(Handle source, bool convert) {
        Caster<One> caster;
        if ((source.is_none() && is_bound_class<One> && !std::is_pointer_v<One>) || !caster.load(source, convert)) return false;
        return value.emplace(std::in_place_index<I>, cast_op<One>(std::move(caster))), true;
    }

    template <std::size_t... I> bool load_ranked(Handle source, bool convert, std::index_sequence<I...>) {
        for (int rank = 0; rank <= std::max({AlternativeRank<T>::of(convert)...}); ++rank) {
            if (((AlternativeRank<T>::of(convert) == rank && load_as<I, T>(source, convert)) || ...)) return true;
        }
        return false;
    }
};

template <class First, class... Others> constexpr auto union_name() { return (Caster<First>::name + ... + (const_name(" | ") + Caster<Others>::name)); }
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class First, class... Others> struct type_caster<std::variant<First, Others...>> : bindline::VariantCaster<First, Others...> {
    static constexpr auto name = bindline::union_name<First, Others...>();
};
BINDLINE_END_CASTERS
