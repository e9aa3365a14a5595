// Objects of bound classes, on their way to C++ and back.
#pragma once

#include "bindline/dispatch/signatures.hpp"
#include "bindline/lifetime/references.hpp"

BINDLINE_BEGIN(lifetime)

template <class T> inline const Bound *cached_bound = nullptr;

// Null for a class that is not bound.
template <class T> const Bound *bound_type() {
    if constexpr (is_complete<T>) {
        if (!cached_bound<T>) cached_bound<T> = find_bound(typeid(T));
        return cached_bound<T>;
    } else {
        return nullptr;
    }
}

// Throws for a class that is not bound.
const Bound *look_up_bound(const Bound *&cached, const std::type_info &type);
inline const Bound *required_bound(const Bound *&cached, const std::type_info &type) {
    return cached ? cached : look_up_bound(cached, type);
}

// What returning an object needs of its class.
struct ObjectType {
    const Bound **cached;
    const std::type_info *type;
    bool is_polymorphic;
    bool is_counted;
    // Each is null if the class has none. `move` is null too where it would only copy.
    void *(*copy)(const void *);
    void *(*move)(const void *);
};

template <class T> void *new_copy(const void *original) { return new T(*static_cast<const T *>(original)); }
template <class T> void *new_moved(const void *original) {
    return new T(std::move(*static_cast<T *>(const_cast<void *>(original))));
}

template <class T> constexpr bool can_move_out() { return is_move_constructible<T>::value && is_newable<T, T>; }

template <class T> constexpr ObjectType make_object_type() {
    ObjectType made{&cached_bound<T>, &typeid(T), std::is_polymorphic_v<T>, is_counted<T>, nullptr, nullptr};
    constexpr bool can_copy = is_copyable<T> && is_newable<T, const T &>;
    if constexpr (can_copy) made.copy = new_copy<T>;
    if constexpr (can_move_out<T>() && !(can_copy && std::is_trivially_copyable_v<T>)) made.move = new_moved<T>;
    return made;
}
template <class T> inline constexpr ObjectType object_type = make_object_type<T>();

// An object with the most derived class that is bound for it.
struct Located {
    const Bound *bound;
    void *address;
};
Located locate(const void *object, const Bound *&cached, const std::type_info &type, bool is_polymorphic);

// The wrapper of an object that C++ has returned by pointer or by reference.
Handle wrap_existing(const void *object, const ObjectType &type, Policy policy, Handle parent);

template <class T> struct ObjectCaster : BoundCaster {
    static constexpr auto name = const_name<T>();
    template <class U> using cast_op_type = ViewedAs<U>;

    bool load(Handle source, bool convert) {
        return load_argument(cached_bound<T>, typeid(T), source, convert, object);
    }
    operator T *() { return static_cast<T *>(object); }
    operator T &() {
        if (!object) throw_null_reference();
        return *static_cast<T *>(object);
    }

    // For an object that has just been made.
    BINDLINE_ALWAYS_INLINE static Handle own(T *made) {
        return wrap_new(required_bound(cached_bound<T>, typeid(T)), made).release();
    }

    static Handle cast(T &&source, Policy, [[maybe_unused]] Handle parent) {
        if constexpr (can_move_out<T>()) return own(new T(std::move(source)));
        else return cast(std::addressof(source), Policy::move, parent);
    }
    BINDLINE_ALWAYS_INLINE static Handle cast(const T &source, Policy policy, Handle parent) {
        const bool is_automatic = policy == Policy::automatic || policy == Policy::automatic_reference;
        return cast(std::addressof(source), is_automatic ? Policy::copy : policy, parent);
    }
    BINDLINE_ALWAYS_INLINE static Handle cast(const T *source, Policy policy, Handle parent) {
        return wrap_existing(source, object_type<T>, policy, parent);
    }

private:
    void *object = nullptr;
};

// What generated code derives the caster of an opaque container from.
template <class T> using type_caster_base = ObjectCaster<T>;

// The wrapper through which Python reached an object.
template <class T> Object wrapper_of(const T &object) { return to_object(std::addressof(object), Policy::reference); }

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T, class> struct default_caster : ObjectCaster<T> {};

// An object by value, or as an rvalue. It is only an address, so its class costs the compiler nothing.
template <class A> struct Loader<A, std::enable_if_t<erasable_as<bare<A> *> == Shape::object>> {
    void *object;

    BINDLINE_ALWAYS_INLINE bool load(Handle source, bool convert, const Erasure *) {
        return load_argument(cached_bound<bare<A>>, typeid(A), source, convert, object) && object;
    }
    BINDLINE_ALWAYS_INLINE decltype(auto) get(Frame &) {
        return static_cast<std::conditional_t<std::is_rvalue_reference_v<A>, A, bare<A> &>>(
            *static_cast<bare<A> *>(object));
    }
};

template <bool IsPointer> struct Loader<AnyObject<IsPointer>> {
    void *object;

    BINDLINE_ALWAYS_INLINE bool load(Handle source, bool convert, const Erasure *own) {
        return load_argument(own->bound, *own->type, source, convert, object) && (IsPointer || object);
    }
    BINDLINE_ALWAYS_INLINE void *get(Frame &) { return object; }
};

BINDLINE_END_CASTERS
