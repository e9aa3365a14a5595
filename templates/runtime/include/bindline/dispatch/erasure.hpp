// Parameters and results without their own types, so that many functions share the code that converts for them.
//
// In the Itanium ABI every pointer and reference is passed alike, and an enum as its underlying type.
#pragma once

#include "bindline/backend.hpp"
#include "bindline/core/casters.hpp"

#include <cstring>

BINDLINE_BEGIN(dispatch)

// The base of the casters of opaque handles.
struct HandleCaster : OfferedCaster {};
template <class T> constexpr bool is_handle = std::is_base_of_v<HandleCaster, Caster<T>>;

// What is left of a type: a bound class, or the function that converts it in one direction.
struct Erasure {
    const std::type_info *type;
    mutable const Bound *bound;
    bool (*load)(Handle, bool, void *);
    Handle (*cast)(const void *, Policy, Handle);
};

// Stands for a pointer or a reference to a bound class.
template <bool IsPointer> struct AnyObject {};
// Stands for whatever is passed as a `T` is.
template <class T> struct AnyWord {};

// The type that a function is called with.
template <class A> struct Passed {
    using type = A;
};
template <bool IsPointer> struct Passed<AnyObject<IsPointer>> : Passed<void *> {};
template <class T> struct Passed<AnyWord<T>> : Passed<T> {};

template <class A> bool load_word(Handle source, bool convert, void *word) {
    Caster<A> caster;
    if (!caster.load(source, convert)) return false;
    const A value = cast_op<A>(std::move(caster));
    std::memcpy(word, &value, sizeof value);
    return true;
}

template <class R> Handle cast_word(const void *word, Policy policy, Handle parent) {
    std::conditional_t<std::is_reference_v<R>, std::remove_reference_t<R> *, R> value;
    std::memcpy(&value, word, sizeof value);
    if constexpr (std::is_reference_v<R>) return Caster<R>::cast(*value, policy, parent);
    else return Caster<R>::cast(value, policy, parent);
}

template <class T> inline Erasure erased_class{&typeid(T), nullptr, nullptr, nullptr};
template <class A> inline Erasure erased_argument{nullptr, nullptr, load_word<A>, nullptr};
template <class R> inline Erasure erased_result{nullptr, nullptr, nullptr, cast_word<R>};

enum class Shape { other, object, handle, enumeration };

// Of what a pointer or a reference leads to.
template <class T> constexpr Shape shape_of_target() {
    if constexpr (!std::is_class_v<T> && !std::is_union_v<T>) return Shape::other;
    else if constexpr (is_bound_class<T>) return Shape::object;
    else return is_handle<T> ? Shape::handle : Shape::other;
}

template <class A> constexpr Shape erasable_as = std::is_enum_v<A> ? Shape::enumeration : Shape::other;
template <class T>
constexpr Shape erasable_as<T *> = std::is_volatile_v<T> ? Shape::other : shape_of_target<std::remove_cv_t<T>>();
template <class T> constexpr Shape erasable_as<T &> = erasable_as<T *> == Shape::object ? Shape::object : Shape::other;
template <bool IsPointer> constexpr Shape erasable_as<AnyObject<IsPointer> *> = Shape::other;
template <class T> constexpr Shape erasable_as<AnyWord<T> *> = Shape::other;

template <class A, Shape = erasable_as<A>> struct ErasedArgument {
    using type = A;
    static constexpr const Erasure *rest = nullptr;
};
template <class A> struct ErasedArgument<A, Shape::object> {
    using type = AnyObject<std::is_pointer_v<A>>;
    static constexpr const Erasure *rest = &erased_class<std::remove_cv_t<std::remove_pointer_t<bare<A>>>>;
};
template <class A> struct ErasedArgument<A, Shape::handle> {
    using type = AnyWord<void *>;
    static constexpr const Erasure *rest = &erased_argument<std::remove_cv_t<std::remove_pointer_t<A>> *>;
};
template <class A> struct ErasedArgument<A, Shape::enumeration> {
    using type = AnyWord<std::underlying_type_t<A>>;
    static constexpr const Erasure *rest = &erased_argument<A>;
};

template <class R, Shape = erasable_as<R>> struct ErasedResult {
    using Target = const std::remove_pointer_t<bare<R>>;
    using type = AnyWord<void *>;
    static constexpr const Erasure *rest = &erased_result<std::conditional_t<std::is_pointer_v<R>, Target *, Target &>>;
};
template <class R> struct ErasedResult<R, Shape::other> : ErasedArgument<R, Shape::other> {};
template <class R> struct ErasedResult<R, Shape::enumeration> {
    using type = AnyWord<std::underlying_type_t<R>>;
    static constexpr const Erasure *rest = &erased_result<std::remove_cv_t<R>>;
};

template <class A> constexpr bool is_word = false;
template <class T> constexpr bool is_word<AnyWord<T>> = true;

BINDLINE_END()
