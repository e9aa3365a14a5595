// The inside of a pybind11 instance: its C++ object, and who owns that.
#pragma once

#include "threads.hpp"

#include <unordered_map>
#include <unordered_set>

namespace bindline BINDLINE_HIDDEN {

using Bound = py::detail::type_info;
// Where a wrapper has its object.
using Place = py::detail::value_and_holder;

// A base of each class that forwards to Python.
struct Trampoline : py::trampoline_self_life_support {
    Trampoline() = default;
    Trampoline(const Trampoline &) = default;
    // pybind11 would let go of the Python object on any thread, and even after Python's exit.
    BINDLINE_NOINLINE ~Trampoline() {
        if (!v_h.inst) return;
        const Gil gil;
        const Place own = std::exchange(v_h, {});
        if (!gil) return;
        const InPython python;
        py::trampoline_self_life_support().v_h = own;
    }
};

// Shared by all modules.
struct Wrappers {
    PyTypeObject *base = nullptr;
    // bindline's own classes, whose objects take a short way past pybind11's look-ups.
    AddressMap<const Bound> by_class;
    // The classes that stand for one C++ type, by its identity.
    std::unordered_map<std::string, std::vector<Bound *>> twins;
    std::unordered_set<const std::type_info *> types;
};
inline Wrappers *all_wrappers = made_once<Wrappers>();

BINDLINE_ONCE void deallocate_wrapper(PyObject *wrapper);

inline bool is_wrapper(Handle object) { return PyObject_TypeCheck(object.ptr(), all_wrappers->base); }
inline py::detail::instance *instance_of(Handle wrapper) { return reinterpret_cast<py::detail::instance *>(wrapper.ptr()); }
inline bool is_owner(Handle wrapper) { return instance_of(wrapper)->owned; }

// These are of one of this module's classes, and of no subclass.
inline bool is_plain_view(Handle object) { return Py_TYPE(object.ptr())->tp_dealloc == deallocate_wrapper && !is_owner(object); }
inline bool is_plain_owner(Handle object) { return Py_TYPE(object.ptr())->tp_dealloc == deallocate_wrapper && is_owner(object); }

inline void track(Handle wrapper) {
    if (!PyObject_GC_IsTracked(wrapper.ptr())) PyObject_GC_Track(wrapper.ptr());
}

// For a Python class with several bound bases, that of the first.
inline Place place_of(Handle wrapper) {
    const Bound *own = all_wrappers->by_class.find(Py_TYPE(wrapper.ptr()));
    return own ? Place(instance_of(wrapper), own, 0, 0) : *py::detail::values_and_holders(instance_of(wrapper)).begin();
}

inline const Bound *bound_of(Handle wrapper) { return place_of(wrapper).type; }
inline PyTypeObject *class_of(const Bound *bound) { return bound->type; }
inline const std::type_info &cxx_type(const Bound *bound) { return *bound->cpptype; }
inline PyTypeObject *bound_class_of(Handle wrapper) { return class_of(bound_of(wrapper)); }

// The bytes of the C++ object itself, without what it has allocated. Empty if the wrapper has none.
inline Extent storage_of(Handle wrapper) {
    const Place held = place_of(wrapper);
    return {static_cast<const char *>(held.value_ptr()), held.type->type_size};
}

// These are null for a class that is not bound.
inline const Bound *find_bound(const std::type_info &type) { return py::detail::get_type_info(type); }
inline const Bound *find_bound(Handle cls) { return PyType_Check(cls.ptr()) && PyType_IsSubtype(as_type(cls), all_wrappers->base) ? py::detail::get_type_info(as_type(cls)) : nullptr; }

template <class T> inline const Bound *cached_bound = nullptr;
template <class T> const Bound *bound_type() {
    if constexpr (is_complete<T>) return find_bound(typeid(T));
    else return nullptr;
}

inline py::smart_holder *holder_in(const Place &held) {
    const bool is_smart = held.holder_constructed() && held.type->holder_enum_v == py::detail::holder_enum_t::smart_holder;
    return is_smart ? &held.holder<py::smart_holder>() : nullptr;
}

// Whether C++ has a `shared_ptr` to the object.
inline bool is_shared_with_cxx(const Place &held) { return holder_in(held) && holder_in(held)->vptr.use_count() > 1; }
inline bool is_shared_with_cxx(Handle wrapper) { return is_shared_with_cxx(place_of(wrapper)); }

// Leaves the wrapper empty, so that any use of it raises, and gives what owned its object.
inline std::shared_ptr<void> take_object(Place held) {
    py::smart_holder *holder = holder_in(held);
    if (!holder || !held.value_ptr() || holder->is_disowned) return {};
    if (held.instance_registered()) py::detail::deregister_instance(held.inst, held.value_ptr(), held.type);
    held.set_instance_registered(false);
    held.value_ptr() = nullptr;
    return std::move(holder->vptr);
}

inline void empty_wrapper(Handle wrapper) { take_object(place_of(wrapper)); }

template <class Use> void take_objects(Handle wrapper, Use &&use) {
    for (const Place &held : py::detail::values_and_holders(instance_of(wrapper))) {
        void *address = held.value_ptr();
        if (Taken object{address, nullptr, take_object(held)}; object.shared) use(object);
    }
}

// The `tp_free` of a class whose destructor does nothing.
BINDLINE_ONCE void free_trivial(void *wrapper) { PyObject_GC_Del(wrapper); }

// Whether `free_wrapper` is all that it needs, since no code of the library would run.
inline bool drop_trivially(Handle wrapper) { return !is_owner(wrapper) || Py_TYPE(wrapper.ptr())->tp_free == free_trivial; }

inline void free_wrapper(PyObject *wrapper) {
    PyTypeObject *cls = Py_TYPE(wrapper);
    py::detail::instance &own = *instance_of(wrapper);
    const Bound *bound = all_wrappers->by_class.find(cls);
    if (!bound || own.weakrefs || own.has_patients) return all_wrappers->base->tp_dealloc(wrapper);
    const Place held(&own, bound, 0, 0);
    if (held.value_ptr() && held.instance_registered()) py::detail::deregister_instance(&own, held.value_ptr(), bound);
    if (held.holder_constructed()) std::destroy_at(&held.holder<py::smart_holder>());
    own.deallocate_layout();
    PyObject_GC_Del(wrapper);
    Py_DECREF(cls);
}

// A wrapper with no object. For a class of bindline's it is laid out as `instance::allocate_layout` would.
inline Object new_wrapper(PyTypeObject *cls) {
    const Bound *bound = all_wrappers->by_class.find(cls);
    if (!bound) return steal(py::detail::make_new_instance(cls));
    const std::size_t words = 1 + bound->holder_size_in_ptrs;
    auto **memory = static_cast<void **>(PyMem_Calloc(words + 1, sizeof(void *)));
    PyObject *made = memory ? PyObject_GC_New(PyObject, cls) : nullptr;
    if (!made) PyMem_Free(memory), throw std::bad_alloc();
    std::memset(made + 1, 0, std::size_t(cls->tp_basicsize) - sizeof(PyObject));
    instance_of(made)->nonsimple = {memory, reinterpret_cast<std::uint8_t *>(memory + words)};
    instance_of(made)->owned = true;
    return take(made);
}

// The wrapper that owns an object which has just been made.
BINDLINE_ONCE Handle wrap_new(const Bound *bound, void *object) {
    Object made = new_wrapper(bound->type);
    Place(instance_of(made), bound, 0, 0).value_ptr() = object;
    bound->init_instance(instance_of(made), nullptr);
    return made.release();
}

// Moves the object of `source` into an empty wrapper of the same class.
BINDLINE_ONCE void move_object(Handle source, Handle wrapper) {
    Place from = place_of(source), to = place_of(wrapper);
    void *address = from.value_ptr();
    std::shared_ptr<void> object = take_object(from);
    std::destroy_at(holder_in(to));
    (new (holder_in(to)) py::smart_holder(std::move(*holder_in(from))))->vptr = std::move(object);
    to.value_ptr() = address;
    to.inst->owned = true;
    py::detail::register_instance(to.inst, address, to.type);
    to.set_instance_registered();
}

inline void keep_alive_by(Handle nurse, Handle patient) { py::detail::keep_alive_impl(nurse, patient); }
inline Object find_wrapper(const void *object, const Bound *bound) { return share(py::detail::get_object_handle(object, bound)); }

// A view that no other pointer to its object finds. With `owner`, it shares in that.
BINDLINE_ONCE Object unlisted_view(PyTypeObject *cls, void *address, const std::shared_ptr<void> &owner = {}) {
    Object view = new_wrapper(cls);
    Place held = place_of(view);
    held.inst->owned = false;
    held.value_ptr() = address;
    new (&held.holder<py::smart_holder>()) py::smart_holder(owner ? py::smart_holder::from_shared_ptr(std::shared_ptr<void>(owner, address)) : py::smart_holder::from_raw_ptr_unowned(address));
    held.set_holder_constructed();
    return view;
}

// The wrapper of an object that lies at `address`, which it does not own.
BINDLINE_ONCE Object view_at(const Bound *type, void *address) {
    if (const Handle known = py::detail::find_registered_python_instance(address, type)) return take(known);
    Object made = new_wrapper(type->type);
    instance_of(made)->owned = false;
    place_of(made).value_ptr() = address;
    type->init_instance(instance_of(made), nullptr);
    return made;
}

inline bool is_constructed(Handle wrapper, const Bound *bound) { return instance_of(wrapper)->get_value_and_holder(bound).holder_constructed(); }

inline void finish_construction(const Bound *bound, Construction &made) {
    instance_of(made.wrapper)->get_value_and_holder(bound).value_ptr() = made.object;
    if (!made.shared) return bound->init_instance(instance_of(made.wrapper), nullptr);
    py::smart_holder holder = py::smart_holder::from_shared_ptr(made.shared);
    bound->init_instance(instance_of(made.wrapper), &holder);
}
}  // namespace bindline
