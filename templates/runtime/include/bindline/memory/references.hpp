// What Python gets for a value that C++ shows it: a callback's argument, or an element during iteration.
#pragma once

#include "bindline/lifetime/adoption.hpp"
#include "bindline/memory/addresses.hpp"
#include "bindline/values/characters.hpp"
#include "bindline/values/variants.hpp"

BINDLINE_BEGIN(memory)

// Whether Python sees the C++ object itself, and not a converted copy.
template <class Qualified> constexpr bool has_identity() {
    return shape_of_target<std::remove_cv_t<Qualified>>() != Shape::other;
}

// Takes over a caster's result, and makes it const or not.
Object adopted(Handle made, Access access);

template <class T> Object reference_to(T *object) {
    return adopted(Caster<T>::cast(object, Policy::reference, Handle()),
                   std::is_const_v<T> ? Access::read_only : Access::writable);
}

template <class A> Object to_python(A &&value) {
    using T = bare<A>;
    using Pointee = std::remove_cv_t<std::remove_pointer_t<T>>;
    if constexpr (std::is_same_v<T, const char *>) return value ? text_or_bytes(value, std::strlen(value)) : none();
    else if constexpr (std::is_same_v<T, char>) return character_object(value);
    else if constexpr (std::is_pointer_v<T> && has_identity<Pointee>()) return reference_to(value);
    else if constexpr (std::is_pointer_v<T> && std::is_class_v<Pointee>) return to_object(copy_of(value));
    else if constexpr (std::is_pointer_v<T>) return wrap_pointer(pointer(value));
    else if constexpr (std::is_lvalue_reference_v<A> && has_identity<T>()) return reference_to(std::addressof(value));
    else if constexpr (has_identity<T>())
        return to_object(std::forward<A>(value), std::is_const_v<A> ? Policy::copy : Policy::move);
    else return to_object(std::forward<A>(value));
}

BINDLINE_END()
