// `std::optional`, `std::reference_wrapper`, and `std::variant`.
//
// A variant takes the alternative that an overloaded function would, whatever the order of its types.
#pragma once

#include "bindline/values/sequences.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <variant>

BINDLINE_BEGIN(values)

template <class Optional, class T> struct OptionalCaster : ValueCaster<Optional> {
    static constexpr auto name = Caster<T>::name + const_name(" | None");

    bool load(Handle source, bool convert) {
        if (source.is_none()) return true;
        if (!inner.load(source, convert)) return false;
        this->value.emplace(cast_op<T>(std::move(inner)));
        return true;
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        if (!source) return none().release();
        if constexpr (std::is_pointer_v<bare<Given>>) return cast(*source, policy, parent);
        else return element_object<Given>(*source, policy, parent).release();
    }

private:
    Caster<T> inner;
};

template <class T> struct ReferenceCaster {
    static constexpr auto name = Caster<T>::name;
    template <class> using cast_op_type = std::reference_wrapper<T>;

    bool load(Handle source, bool convert) { return load_value<T>(inner, source, convert); }
    operator std::reference_wrapper<T>() { return cast_op<T &>(inner); }

    static Handle cast(std::reference_wrapper<T> source, Policy policy, Handle parent) {
        const bool would_take = policy == Policy::take_ownership || policy == Policy::move;
        return Caster<T>::cast(source.get(), would_take ? Policy::automatic_reference : policy, parent);
    }

private:
    Caster<T> inner;
};

template <class T, class = void> struct HeldBy {};
template <class T> struct HeldBy<T, std::enable_if_t<!is_bound_class<T>, std::void_t<typename T::value_type>>> {
    using type = typename T::value_type;
};

// The lower goes first. When values may be converted, a whole float is still a float, and anything at all would be a
// bool.
template <class T, class = void> struct AlternativeRank {
    static constexpr int of(bool convert) {
        if (std::is_same_v<T, bool>) return convert ? 9 : 1;
        if (is_character<T>) return 8;
        if (std::is_integral_v<T>) return convert ? 5 : 2;
        if (std::is_floating_point_v<T>) return std::is_same_v<T, float> ? 4 : 3;
        return convert ? 6 : 0;
    }
};
template <class T> struct AlternativeRank<T, std::void_t<typename HeldBy<T>::type>> {
    static constexpr int of(bool convert) {
        // Text goes before a single character, and containers in the order of their elements.
        if (is_character<typename HeldBy<T>::type>) return 7;
        return 10 + AlternativeRank<typename HeldBy<T>::type>::of(convert);
    }
};

template <class... T> struct VariantCaster : WholeCaster<std::variant<T...>> {
    static constexpr auto name = joined_names(const_name(" | "), Caster<T>::name...);

    bool load(Handle source, bool convert) {
        constexpr auto all = std::index_sequence_for<T...>();
        return load_ranked(source, false, all) || (convert && load_ranked(source, true, all));
    }

    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        auto cast_one = [&](auto &&each) {
            return Caster<decltype(each)>::cast(std::forward<decltype(each)>(each), policy, parent);
        };
        if constexpr (std::is_pointer_v<bare<Given>>) return source ? std::visit(cast_one, *source) : none().release();
        else return std::visit(cast_one, std::forward<Given>(source));
    }

private:
    template <std::size_t I, class One> bool load_as(Handle source, bool convert) {
        Caster<One> caster;
        if (!load_value<One>(caster, source, convert)) return false;
        this->value.emplace(std::in_place_index<I>, cast_op<One>(std::move(caster)));
        return true;
    }

    template <std::size_t... I> bool load_ranked(Handle source, bool convert, std::index_sequence<I...>) {
        for (int rank = 0; rank <= std::max({AlternativeRank<T>::of(convert)...}); ++rank) {
            if (((AlternativeRank<T>::of(convert) == rank && load_as<I, T>(source, convert)) || ...)) return true;
        }
        return false;
    }
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<std::optional<T>> : OptionalCaster<std::optional<T>, T> {};
template <> struct type_caster<std::nullopt_t> : NoneCaster<std::nullopt_t> {};
template <class T> struct type_caster<std::reference_wrapper<T>> : ReferenceCaster<T> {};
template <class... T> struct type_caster<std::variant<T...>> : VariantCaster<T...> {};
template <> struct type_caster<std::monostate> : NoneCaster<std::monostate> {};

BINDLINE_END_CASTERS
