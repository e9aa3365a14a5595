// The inside of a pybind11 instance: its C++ object, and who owns that.
#pragma once

#include "threads.hpp"

#include <cstring>
#include <memory>

namespace bindline BINDLINE_HIDDEN {

inline bool is_wrapper(Handle object) {
    return PyObject_TypeCheck(object.ptr(), reinterpret_cast<PyTypeObject *>(py::detail::get_internals().instance_base));
}

inline py::detail::instance *instance_of(Handle wrapper) { return reinterpret_cast<py::detail::instance *>(wrapper.ptr()); }

// For a Python class with several bound bases, that of the first.
inline py::detail::value_and_holder held_in(Handle wrapper) { return *py::detail::values_and_holders(instance_of(wrapper)).begin(); }

// A stretch of memory.
struct Extent {
    const char *start = nullptr;
    std::size_t size = 0;

    bool contains(const void *address) const { return start && std::uintptr_t(address) - std::uintptr_t(start) < size; }

    // Whether any word in it is an address in `other`, or its end.
    BINDLINE_NO_SANITIZE("thread") bool points_into(Extent other) const {
        for (std::size_t at = 0; start && other.start && at + sizeof(std::uintptr_t) <= size; at += sizeof(std::uintptr_t)) {
            std::uintptr_t word;
            std::memcpy(&word, start + at, sizeof word);
            if (word - std::uintptr_t(other.start) <= other.size) return true;
        }
        return false;
    }
};

// The bytes of the C++ object itself, without what it has allocated. Empty if the wrapper has none.
inline Extent storage_of(Handle wrapper) {
    const auto held = held_in(wrapper);
    return {static_cast<const char *>(held.value_ptr()), held.type->type_size};
}

inline PyTypeObject *bound_class_of(Handle wrapper) { return held_in(wrapper).type->type; }

inline py::smart_holder *holder_in(const py::detail::value_and_holder &held) {
    const bool is_smart = held.holder_constructed() && held.type->holder_enum_v == py::detail::holder_enum_t::smart_holder;
    return is_smart ? &held.holder<py::smart_holder>() : nullptr;
}

// Whether C++ has a `shared_ptr` to the object.
inline bool is_shared_with_cxx(const py::detail::value_and_holder &held) { return holder_in(held) && holder_in(held)->vptr.use_count() > 1; }
inline bool is_shared_with_cxx(Handle wrapper) { return is_shared_with_cxx(held_in(wrapper)); }

// Leaves the wrapper empty, so that any use of it raises, and gives what owned its object.
inline std::shared_ptr<void> take_object(py::detail::value_and_holder held) {
    py::smart_holder *holder = holder_in(held);
    if (!holder || !held.value_ptr() || holder->is_disowned) return {};
    if (held.instance_registered()) py::detail::deregister_instance(held.inst, held.value_ptr(), held.type);
    held.set_instance_registered(false);
    held.value_ptr() = nullptr;
    return std::move(holder->vptr);
}

inline std::shared_ptr<void> take_object(Handle wrapper) { return take_object(held_in(wrapper)); }

// Moves the object of `source` into an empty wrapper of the same class.
inline void move_object(Handle source, Handle wrapper) {
    auto from = held_in(source), to = held_in(wrapper);
    void *address = from.value_ptr();
    std::shared_ptr<void> object = take_object(from);
    std::destroy_at(holder_in(to));
    (new (holder_in(to)) py::smart_holder(std::move(*holder_in(from))))->vptr = std::move(object);
    to.value_ptr() = address;
    to.inst->owned = true;
    py::detail::register_instance(to.inst, address, to.type);
    to.set_instance_registered();
}

template <class T, class = void> constexpr bool is_complete = false;
template <class T> constexpr bool is_complete<T, std::void_t<decltype(sizeof(T))>> = true;

// Null for a class that is not bound.
template <class T> const py::detail::type_info *bound_type() {
    if constexpr (is_complete<T>) return py::detail::get_type_info(typeid(T));
    else return nullptr;
}

// The wrapper of an object that lies at `address`, which it does not own.
inline Object view_at(const py::detail::type_info *type, void *address) {
    if (const Handle known = py::detail::find_registered_python_instance(address, type)) return steal(known.ptr());
    Object made = steal(py::detail::make_new_instance(type->type));
    instance_of(made)->owned = false;
    held_in(made).value_ptr() = address;
    type->init_instance(instance_of(made), nullptr);
    return made;
}

// Gives a wrapper its holder as soon as its constructor has run. pybind11 would wait until the call has ended.
inline void finish_construction(const Call &call) {
    auto &held = *reinterpret_cast<py::detail::value_and_holder *>(call.args[0].ptr());
    if (!held.holder_constructed() && held.value_ptr()) held.type->init_instance(held.inst, nullptr);
}

// The first parameter of a constructor: the Python object that is to hold the C++ one.
struct Unbuilt {
    py::detail::value_and_holder *place;

    bool is_subclass() const { return Py_TYPE(place->inst) != place->type->type; }
    template <class T> void own(T *object) const { place->value_ptr() = object; }
    // For an object of a class that derives from the bound class `T`.
    template <class T> void own_as(same<T> *object) const { own(object); }
    // The same for one that cannot be deleted through a pointer to `T`.
    template <class T, class Derived> void share_as(Derived *object) const {
        auto holder = py::smart_holder::from_shared_ptr(std::shared_ptr<T>(std::shared_ptr<Derived>(object)));
        const Gil gil;
        own<T>(object);
        place->type->init_instance(place->inst, &holder);
    }
};
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <> struct type_caster<bindline::Unbuilt> {
    PYBIND11_TYPE_CASTER(bindline::Unbuilt, const_name<value_and_holder>());
    bool load(handle source, bool) {
        value.place = reinterpret_cast<value_and_holder *>(source.ptr());
        return true;
    }
};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
