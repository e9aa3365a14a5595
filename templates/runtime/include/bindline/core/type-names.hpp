// The name of a type in Python's words, put together at compile time.
#pragma once

#include "bindline/platform/parts.hpp"

#include <type_traits>
#include <typeinfo>
#include <utility>

BINDLINE_BEGIN(core)

// In the text, `%` stands for the class of the next of `Types`. `@A@B@` is `A` for a parameter and `B` for a result.
template <std::size_t Length, class... Types> struct TypeName {
    char text[Length + 1]{};
};

template <class Name> constexpr Name with_text(const char *first, const char *second = "") {
    Name name;
    char *next = name.text;
    while (*first) *next++ = *first++;
    while (*second) *next++ = *second++;
    return name;
}

template <std::size_t N> constexpr auto const_name(const char (&text)[N]) { return with_text<TypeName<N - 1>>(text); }
template <class Bound> constexpr auto const_name() { return with_text<TypeName<1, Bound>>("%"); }

template <bool IsFirst, std::size_t M, std::size_t N>
constexpr auto const_name([[maybe_unused]] const char (&first)[M], [[maybe_unused]] const char (&second)[N]) {
    if constexpr (IsFirst) return const_name(first);
    else return const_name(second);
}

template <std::size_t M, class... A, std::size_t N, class... B>
constexpr auto operator+(const TypeName<M, A...> &first, const TypeName<N, B...> &second) {
    return with_text<TypeName<M + N, A..., B...>>(first.text, second.text);
}

// The names with a separator between them.
template <class Separator> constexpr auto joined_names(const Separator &) { return const_name("()"); }
template <class Separator, class First, class... Others>
constexpr auto joined_names([[maybe_unused]] const Separator &separator, const First &first, const Others &...others) {
    return (first + ... + (separator + others));
}

// What a parameter asks of an array, by which a refusal is explained.
struct ArrayNeeds {
    // numpy's letter and the size of an element. Any will do for `v`.
    char kind;
    std::size_t size;
    // It takes a copy of one with another dtype or layout.
    bool converts = false;
    bool is_written = false;
    bool is_fortran = false;
    // Then it has these extents, where -1 stands for any.
    bool is_matrix = false;
    int rows = -1;
    int columns = -1;
};

// Null for a caster that has no `needs`.
template <class Caster, class = void> constexpr const ArrayNeeds *needs_of = nullptr;
template <class Caster>
constexpr const ArrayNeeds *needs_of<Caster, std::void_t<decltype(Caster::needs)>> = Caster::needs;

// A `TypeName` as plain data. The list of types ends in null.
struct TypeText {
    const char *text;
    const std::type_info *const *types;
    const ArrayNeeds *needs = nullptr;
};

template <class Name> struct TypesIn;
template <std::size_t Length, class... Types> struct TypesIn<const TypeName<Length, Types...>> {
    static constexpr const std::type_info *all[] = {&typeid(Types)..., nullptr};
};

// The name that a caster gives its type.
template <class Caster> struct Described {
    static constexpr auto name = Caster::name;
    static constexpr TypeText text{name.text, TypesIn<decltype(name)>::all, needs_of<Caster>};
};

BINDLINE_END()
