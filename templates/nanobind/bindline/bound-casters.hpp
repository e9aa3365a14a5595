// Objects of bound classes, on their way to C++ and back.
#pragma once

#include "effects.hpp"

namespace bindline BINDLINE_HIDDEN {

// Moves `object` to its base `wanted`. Another module's class for the same type will do.
inline bool upcast_to(const Bound *from, const Bound *wanted, void *&object) {
    if (from->first_twin == wanted->first_twin) return true;
    for (const auto &[base, upcast] : from->bases) {
        if (void *part = upcast(object); upcast_to(base, wanted, part)) return object = part, true;
    }
    return false;
}

[[noreturn]] BINDLINE_COLD inline void has_no_object(Handle wrapper) {
    if (!place_of(wrapper)->is_built) throw type_error(printed_text(as_handle(bound_class_of(wrapper)).attr("__name__")) + ".__init__() must be called when overriding __init__");
    throw value_error("Missing value for this " + class_label(wrapper) + ": it was disowned, freed or only lent");
}

// Gives the wrapper that has the object: `source`, or what conversion made of that. Null if there is none.
BINDLINE_ONCE Handle load_wrapper(const Bound *bound, Handle source, bool convert, void *&object) {
    if (source.is_none()) return object = nullptr, convert ? source : Handle();
    if (!bound) return {};
    if (is_wrapper(source) && upcast_to(bound_of(source), bound, object = place_of(source)->object)) return object ? source : (has_no_object(source), source);
    for (std::size_t at = 0; convert && at < bound->conversions.size(); ++at) {
        if (const Object made = take(bound->conversions[at](source.ptr(), bound->cls))) return load_wrapper(bound, made, false, object);
    }
    return {};
}

inline bool load_object(const Bound *bound, Handle source, bool convert, void *&object) {
    if (bound && Py_TYPE(source.ptr()) == bound->cls && (object = place_of(source)->object)) return true;
    return bool(load_wrapper(bound, source, convert, object));
}

BINDLINE_ONCE bool load_any_argument(const Bound *&cached, const std::type_info &type, PyObject *source, bool convert, void *&object) {
    return bool(load_wrapper(cached ? cached : cached = find_bound(type), source, convert, object));
}

inline bool load_argument(const Bound *&cached, const std::type_info &type, PyObject *source, bool convert, void *&object) {
    return (cached && Py_TYPE(source) == cached->cls && (object = place_of(source)->object)) || load_any_argument(cached, type, source, convert, object);
}

inline void add_conversion(const std::type_info &type, Conversion convert) { find_bound(type)->conversions.push_back(convert); }
// A base is found before any conversion is tried.
inline bool is_upcast(PyObject *, PyTypeObject *) { return false; }

// An object with the most derived class that is bound for it.
struct Located {
    const Bound *bound;
    void *address;
};

// In the Itanium ABI, every polymorphic object tells its class and its start in the same way.
struct Polymorphic {
    virtual ~Polymorphic() = default;
};

BINDLINE_NO_SANITIZE("vptr") BINDLINE_ONCE Located locate_derived(const Bound *&cached, const std::type_info &type, const void *object) {
    const auto *any = static_cast<const Polymorphic *>(object);
    const Bound *derived = &typeid(*any) == &type ? nullptr : find_bound(typeid(*any));
    return derived ? Located{derived, const_cast<void *>(dynamic_cast<const void *>(any))} : Located{required_bound(cached, type), const_cast<void *>(object)};
}

template <class T> Located locate(const T *object) {
    if constexpr (std::is_polymorphic_v<T>) return locate_derived(cached_bound<T>, typeid(T), object);
    else return {required_bound(cached_bound<T>, typeid(T)), const_cast<T *>(object)};
}

BINDLINE_ONCE Handle wrap_new(const Bound *bound, void *object) {
    Object made = new_wrapper(bound);
    give_object(*place_of(made), object);
    return made.release();
}

// `copy` is null for a class that has none.
BINDLINE_ONCE Handle wrap_existing(const void *original, Policy policy, Handle parent, const Bound *&cached, const std::type_info &type, bool is_polymorphic, void *(*copy)(const void *)) {
    if (!original) return none().release();
    const Located object = is_polymorphic ? locate_derived(cached, type, original) : Located{required_bound(cached, type), const_cast<void *>(original)};
    if (policy == Policy::copy || policy == Policy::move) {
        if (Object known = find_wrapper(object.address, object.bound); known && policy == Policy::copy) return known.release();
        if (!copy) throw std::runtime_error("a " + cxx_name(cxx_type(object.bound)) + " cannot be copied");
        const Bound *bound = required_bound(cached, type);
        return wrap_new(bound, copy(original));
    }
    const bool takes = policy == Policy::automatic || policy == Policy::take_ownership;
    if (takes && !find_wrapper(object.address, object.bound)) return wrap_new(object.bound, object.address);
    Object view = view_at(object.bound, object.address);
    if (policy == Policy::reference_internal && parent && Py_REFCNT(view.ptr()) == 1) tie_to(view, parent, false);
    return view.release();
}

template <class T> struct ObjectCaster : BoundCaster {
    static constexpr auto name = const_name<T>();
    template <class U> using cast_op_type = ViewedAs<U>;
    void *object = nullptr;

    bool load(Handle source, bool convert) { return load_argument(cached_bound<T>, typeid(T), source.ptr(), convert, object); }
    operator T *() { return static_cast<T *>(object); }
    operator T &() { return *static_cast<T *>(object ? object : (throw_null_reference(), nullptr)); }

    static Handle cast(T &&source, Policy, Handle parent) {
        if constexpr (BINDLINE_CASTERS::is_move_constructible<T>::value && is_newable<T, T>) return wrap_new(required_bound(cached_bound<T>, typeid(T)), new T(std::move(source)));
        else return cast(std::addressof(source), Policy::move, parent);
    }
    BINDLINE_ALWAYS_INLINE static Handle cast(const T &source, Policy policy, Handle parent) { return cast(std::addressof(source), policy <= Policy::automatic_reference ? Policy::copy : policy, parent); }
    BINDLINE_ALWAYS_INLINE static Handle cast(const T *source, Policy policy, Handle parent) {
        void *(*copy)(const void *) = nullptr;
        if constexpr (is_copyable<T> && is_newable<T, const T &>) copy = new_copy<T>;
        return wrap_existing(source, policy, parent, cached_bound<T>, typeid(T), std::is_polymorphic_v<T>, copy);
    }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <class T> using type_caster_base = bindline::ObjectCaster<T>;
template <class T, class> struct type_caster : std::conditional_t<nanobind::detail::is_base_caster_v<nanobind::detail::make_caster<T>>, bindline::ObjectCaster<T>, bindline::LibraryCaster<T>> {};
BINDLINE_END_CASTERS
