// Classes that count the references to their objects. Python holds one.
#pragma once

#include "bindline/lifetime/wrappers.hpp"

BINDLINE_BEGIN_CASTERS

// Generated code gives it the functions `add` and `drop`, and `count` if the field is known.
template <class T> struct reference_counting;

BINDLINE_END_CASTERS

BINDLINE_BEGIN(lifetime)

template <class T> constexpr bool is_counted = is_complete<reference_counting<T>>;

// The field may be private, and may be a `std::atomic`.
template <class Number, class Counter> long long count_at(const Counter &object, std::size_t offset) {
    return static_cast<long long>(
        reinterpret_cast<const std::atomic<Number> *>(reinterpret_cast<const char *>(&object) + offset)->load());
}

template <class T, class = void> constexpr bool has_count = false;
template <class T> constexpr bool has_count<T, std::void_t<decltype(&reference_counting<T>::count)>> = true;

template <class T> constexpr References make_references() {
    References made{[](void *object) { reference_counting<T>::add(*static_cast<T *>(object)); },
                    [](void *object) { reference_counting<T>::drop(*static_cast<T *>(object)); }, nullptr};
    if constexpr (has_count<T>)
        made.count = [](const void *object) { return reference_counting<T>::count(*static_cast<const T *>(object)); };
    return made;
}

template <class T> inline constexpr References references_of = make_references<T>();

// The owner of a new object, which has the reference that the object starts with, or else adds one.
std::shared_ptr<void> first_reference(void *object, const References &references);

// For `ClassShape::share`.
template <class T> std::shared_ptr<void> share_by_count(void *object, const OwnDeleter *deleter) {
    return deleter ? first_reference(object, references_of<T>) : nullptr;
}

// Has a new view hold a reference, unless its object is part of `parent`.
void hold_reference(Handle view, Handle parent);
// The same for an object that is known to be deleted with its last reference.
void hold_counted_object(Handle view);

BINDLINE_END()
