// `copy.copy` of a bound object.
#pragma once

#include "bindline/lifetime/objects.hpp"
#include "bindline/platform/bases.hpp"

BINDLINE_BEGIN(classes)

// How the objects of one class are copied.
struct Copying {
    void *(*copy)(const void *);
    void (*reassign)(void *, const void *);
    // Whether an object is of just this class. Null unless the class is polymorphic.
    bool (*is_whole)(const void *);
};

// It needs no `operator=`, which a class may lack or may declare and fail to compile.
template <class T> void reassign_object(void *object, const void *source) noexcept {
    static_cast<T *>(object)->~T();
    ::new (object) T(*static_cast<const T *>(source));
}

template <class T> bool is_whole(const void *object) {
    const T *own = static_cast<const T *>(object);
    const std::type_info *type = whole_object(object).type;
    // Without type information nothing tells, and C++ would copy it.
    return !type || *type == typeid(T) || dynamic_cast<const Trampoline *>(own);
}

template <class T> constexpr Copying make_copying() {
    if constexpr (std::is_polymorphic_v<T>) return {new_copy<T>, reassign_object<T>, is_whole<T>};
    else return {new_copy<T>, reassign_object<T>, nullptr};
}
template <class T> inline constexpr Copying copying = make_copying<T>();

void define_copy(Handle cls, const Copying &how);
template <class T> BINDLINE_ALWAYS_INLINE inline void copyable(Handle cls) { define_copy(cls, copying<T>); }

BINDLINE_END()
