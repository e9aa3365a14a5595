// The inside of an object of a bound class: its C++ object, and who owns that.
#pragma once

#include "threads.hpp"

#include <typeindex>
#include <unordered_map>

namespace bindline BINDLINE_HIDDEN {

struct Bound;

// What follows nanobind's own two words, which stay zero. The C++ object is on the heap, so that it can be handed over.
struct Instance {
    PyObject_HEAD
    std::uint64_t reserved;
    void *object;
    const Bound *bound;
    // If it is empty, an owner destroys the object itself.
    std::shared_ptr<void> shared;
    bool is_built, is_owner, is_listed, has_overrides, is_handed_over;
    PyObject *weak_references;
};
using Place = Instance *;

// A base of each class that forwards to Python. While C++ owns its object, it keeps the wrapper.
struct Trampoline {
    Trampoline() = default;
    Trampoline(const Trampoline &) {}
    Trampoline &operator=(const Trampoline &) { return *this; }
    BINDLINE_ONCE ~Trampoline();

    PyObject *bindline_wrapper = nullptr;
};

// Lets an object leave its `shared_ptr` again.
template <class Deleter> struct Releasable {
    Deleter deleter;
    bool is_armed = true;

    template <class T> void operator()(T *object) {
        if (is_armed) deleter(object);
    }
};
using OwnDeleter = Releasable<void (*)(void *)>;

struct ClassShape {
    const std::type_info *type, *overrides;
    std::size_t size;
    void (*destroy)(void *);
    bool is_trivial;
    Trampoline *(*as_trampoline)(void *);
    // Null unless the class has `shared_from_this`. It gives the object's owner, or else makes that with the deleter.
    std::shared_ptr<void> (*share)(void *, const OwnDeleter *);
};

struct Bound : ClassShape {
    PyTypeObject *cls;
    // The first class of any module for the same C++ type.
    const Bound *first_twin;
    std::vector<std::pair<const Bound *, void *(*)(void *)>> bases;
    mutable std::vector<Conversion> conversions;
};

using BoundTypes = std::unordered_map<std::type_index, const Bound *>;

// Shared by all modules.
struct Wrappers {
    PyTypeObject *base = nullptr;
    AddressMap<Instance> by_address;
    AddressMap<const Bound> by_class;
    BoundTypes by_type;
    std::unordered_map<std::string, const Bound *> by_identity;
    // The memory of wrappers that have gone. All have the same size.
    PyObject *spare[64];
    std::size_t spare_count = 0;
};
inline Wrappers *all_wrappers = made_once<Wrappers>();
// This module's classes go before those of others.
inline BoundTypes &own_types = *made_once<BoundTypes>();

BINDLINE_ONCE void deallocate_wrapper(PyObject *wrapper);

inline bool is_wrapper(Handle object) { return PyObject_TypeCheck(object.ptr(), all_wrappers->base); }
inline Place place_of(Handle wrapper) { return reinterpret_cast<Instance *>(wrapper.ptr()); }
inline bool is_owner(Handle wrapper) { return place_of(wrapper)->is_owner; }

// Whether it is of one of this module's classes, and of no subclass.
inline bool is_plain(Handle object) {
#ifdef Py_LIMITED_API
    return PyType_GetSlot(Py_TYPE(object.ptr()), Py_tp_dealloc) == reinterpret_cast<void *>(deallocate_wrapper);
#else
    return Py_TYPE(object.ptr())->tp_dealloc == deallocate_wrapper;
#endif
}
inline bool is_plain_view(Handle object) { return is_plain(object) && !is_owner(object); }
inline bool is_plain_owner(Handle object) { return is_plain(object) && is_owner(object); }

inline void track(Handle wrapper) {
    if (!PyObject_GC_IsTracked(wrapper.ptr())) PyObject_GC_Track(wrapper.ptr());
}

inline const Bound *bound_of(Handle wrapper) { return place_of(wrapper)->bound; }
inline PyTypeObject *class_of(const Bound *bound) { return bound->cls; }
inline const std::type_info &cxx_type(const Bound *bound) { return *bound->type; }
inline PyTypeObject *bound_class_of(Handle wrapper) { return class_of(bound_of(wrapper)); }

// The bytes of the C++ object itself, without what it has allocated. Empty if the wrapper has none.
inline Extent storage_of(Handle wrapper) { return {static_cast<const char *>(place_of(wrapper)->object), bound_of(wrapper)->size}; }

// These are null for a class that is not bound.
BINDLINE_ONCE const Bound *find_bound(const std::type_info &type) {
    for (const BoundTypes *known : {&own_types, &all_wrappers->by_type}) {
        if (const auto found = known->find(type); found != known->end()) return found->second;
    }
    return nullptr;
}
BINDLINE_ONCE const Bound *find_bound(Handle cls) {
    for (void *each = PyType_Check(cls.ptr()) ? cls.ptr() : nullptr; each; each = PyType_GetSlot(static_cast<PyTypeObject *>(each), Py_tp_base)) {
        if (const Bound *bound = all_wrappers->by_class.find(each)) return bound;
    }
    return nullptr;
}
inline void know_locally(const std::type_info &type, const Bound *bound) { own_types[type] = bound; }

template <class T> inline const Bound *cached_bound = nullptr;
template <class T> const Bound *bound_type() {
    if constexpr (is_complete<T>) return cached_bound<T> ? cached_bound<T> : cached_bound<T> = find_bound(typeid(T));
    else return nullptr;
}

// Whether C++ has a `shared_ptr` to the object.
inline bool is_shared_with_cxx(Place held) { return held->shared.use_count() > 1; }
inline bool is_shared_with_cxx(Handle wrapper) { return is_shared_with_cxx(place_of(wrapper)); }

// A wrapper with no object. The collector sees it only once it has ties.
inline Object new_wrapper(const Bound *bound) {
    Wrappers &all = *all_wrappers;
    Object made = steal(all.spare_count ? PyObject_Init(all.spare[--all.spare_count], bound->cls) : PyObject_GC_New(PyObject, bound->cls));
    std::memset(static_cast<void *>(&place_of(made)->reserved), 0, sizeof(Instance) - sizeof(PyObject));
    place_of(made)->bound = bound;
    return made;
}

inline Object new_wrapper(PyTypeObject *cls) {
    const Bound *bound = find_bound(as_handle(cls));
    if (!bound) throw type_error("this class stands for no C++ type");
    if (bound->cls == cls) return new_wrapper(bound);
    Object made = steal(PyType_GenericAlloc(cls, 0));
    place_of(made)->bound = bound;
    return made;
}

inline void fill(Instance &wrapper, void *object, bool is_owner) {
    wrapper.object = object, wrapper.is_owner = is_owner, wrapper.is_built = wrapper.is_listed = true;
    all_wrappers->by_address.insert(object, &wrapper);
}

// Leaves the wrapper empty, so that any use of it raises, and gives what it had.
inline Taken take_object(Instance &wrapper) {
    if (std::exchange(wrapper.is_listed, false)) all_wrappers->by_address.erase(wrapper.object, &wrapper);
    const bool destroys = wrapper.object && wrapper.is_owner && !wrapper.shared && !wrapper.is_handed_over;
    return {std::exchange(wrapper.object, nullptr), destroys ? wrapper.bound->destroy : nullptr, std::move(wrapper.shared)};
}

inline void empty_wrapper(Handle wrapper) { take_object(*place_of(wrapper)); }

template <class Use> void take_objects(Handle wrapper, Use &&use) {
    if (place_of(wrapper)->is_handed_over) return;
    if (Taken object = take_object(*place_of(wrapper)); object.destroy || object.shared) use(object);
}

// Destroys the object, if no code of the library runs for that. Says whether it did.
inline bool drop_trivially(Handle wrapper) {
    Instance &own = *place_of(wrapper);
    if (own.shared || (own.is_owner && !own.bound->is_trivial)) return false;
    if (own.is_listed) all_wrappers->by_address.erase(own.object, &own);
    if (own.is_owner && own.object) own.bound->destroy(own.object);
    return true;
}

inline void free_wrapper(PyObject *wrapper) {
    Wrappers &all = *all_wrappers;
    PyTypeObject *cls = Py_TYPE(wrapper);
    if (place_of(wrapper)->weak_references) PyObject_ClearWeakRefs(wrapper);
    if (cls == bound_class_of(wrapper) && all.spare_count < std::size(all.spare)) all.spare[all.spare_count++] = wrapper;
    else PyObject_GC_Del(wrapper);
    as_handle(cls).dec_ref();
}

// Moves the object of `source` into an empty wrapper of the same class.
BINDLINE_ONCE void move_object(Handle source, Handle wrapper) {
    Taken object = take_object(*place_of(source));
    fill(*place_of(wrapper), object.address, true);
    place_of(wrapper)->shared = std::move(object.shared);
}

BINDLINE_ONCE Trampoline::~Trampoline() {
    if (!bindline_wrapper) return;
    const Gil gil;
    if (!gil) return;
    empty_wrapper(bindline_wrapper);
    const InPython python;
    Py_DECREF(bindline_wrapper);
}

// For a nurse that is no wrapper.
inline void keep_alive_by(Handle nurse, Handle patient) { NB_CALL(keep_alive_py)(NB_CTX, nurse.ptr(), patient.ptr()); }

inline Object find_wrapper(const void *object, const Bound *bound) {
    Instance *found = all_wrappers->by_address.find(object, [bound](Instance *each) { return each->bound->first_twin == bound->first_twin && Py_REFCNT(&each->ob_base) > 0; });
    return found ? share(&found->ob_base) : Object();
}

// A view that no other pointer to its object finds.
BINDLINE_ONCE Object unlisted_view(PyTypeObject *cls, void *address) {
    Object view = new_wrapper(cls);
    place_of(view)->object = address, place_of(view)->is_built = true;
    return view;
}

// The wrapper of an object that lies at `address`, which it does not own.
BINDLINE_ONCE Object view_at(const Bound *bound, void *address) {
    if (Object known = find_wrapper(address, bound)) return known;
    Object made = new_wrapper(bound);
    fill(*place_of(made), address, false);
    if (bound->share) place_of(made)->shared = bound->share(address, nullptr);
    return made;
}

// `shared_from_this` needs a `shared_ptr` to own the object from the start.
BINDLINE_ONCE void share_with_itself(Instance &wrapper) {
    const OwnDeleter deleter{wrapper.bound->destroy};
    if (!(wrapper.shared = wrapper.bound->share(wrapper.object, nullptr))) wrapper.shared = wrapper.bound->share(wrapper.object, &deleter);
}

// Makes a wrapper the owner of an object.
inline void give_object(Instance &wrapper, void *object) {
    const Bound &bound = *wrapper.bound;
    fill(wrapper, object, true);
    if (bound.as_trampoline) wrapper.has_overrides = bound.as_trampoline(object);
    if (bound.share && !wrapper.shared) share_with_itself(wrapper);
}

inline bool is_constructed(Handle wrapper, const Bound *bound) {
    if (bound_of(wrapper) != bound) throw type_error("the __init__ of a base cannot construct this " + class_label(wrapper));
    return place_of(wrapper)->is_built;
}

inline void finish_construction(const Bound *, Construction &made) {
    if (made.shared) place_of(made.wrapper)->shared = std::move(made.shared);
    give_object(*place_of(made.wrapper), made.object);
}
}  // namespace bindline
