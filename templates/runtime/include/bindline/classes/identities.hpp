// Handle classes: all copies of one handle are one Python object, for as long as that lives.
#pragma once

#include "bindline/dispatch/extras.hpp"
#include "bindline/lifetime/objects.hpp"

BINDLINE_BEGIN(classes)

// `key_of` gives a hashable value that is equal for the copies of one handle.
void identify_by(Handle cls, Object (*key_of)(void *object));

template <class T> Object identity_from(const T &value) {
    if constexpr (std::is_pointer_v<T>) return to_object(std::uintptr_t(value));
    else if constexpr (std::is_enum_v<T>) return to_object(+static_cast<std::underlying_type_t<T>>(value));
    else return to_object(value);
}

// These offsets and sizes in an object.
Object identity_at(const void *object, std::initializer_list<std::pair<std::size_t, std::size_t>> parts);

// The wrapper that stands for the same handle, which from now on is this one if there is none.
Object identified(Handle cls, Handle wrapper);

// The attribute of a constructor.
Extra identifies();

// Python gets a copy of any handle, which is as good as the original.
template <class T> struct IdentityCaster : ObjectCaster<T> {
    static Handle own(T *made) {
        const Object wrapper = take(ObjectCaster<T>::own(made));
        return identified(type_of(wrapper), wrapper).release();
    }
    static Handle cast(const T &source, Policy, Handle) { return own(new T(source)); }
    static Handle cast(const T *source, Policy, Handle) { return source ? own(new T(*source)) : none().release(); }
};

BINDLINE_END()
