// Objects of bound classes on their way to C++.
#pragma once

#include "effects.hpp"

namespace bindline BINDLINE_HIDDEN {

// Another module's object of the same C++ type needs no conversion.
BINDLINE_ONCE bool load_object(const Bound *bound, Handle source, bool convert, void *&object) {
    const bool may_be_twin = bound && registry().has_twins && is_wrapper(source) && !PyObject_TypeCheck(source.ptr(), class_of(bound));
    PyTypeObject *twin = may_be_twin ? twin_class_of(source, class_of(bound)) : nullptr;
    py::detail::type_caster_generic caster(twin ? py::detail::get_type_info(twin) : bound);
    return bound && caster.load(source, convert) && (object = caster.value, true);
}

BINDLINE_ONCE bool load_any_argument(const Bound *&cached, const std::type_info &type, PyObject *source, bool convert, void *&object) {
    if (cached || (cached = find_bound(type))) return load_object(cached, source, convert, object);
    // Hand-written bindings may have kept the class to their own module.
    py::detail::type_caster_generic caster(type);
    return source == Py_None ? (object = nullptr, convert) : caster.load(source, convert) && (object = caster.value, true);
}

inline bool load_argument(const Bound *&cached, const std::type_info &type, PyObject *source, bool convert, void *&object) {
    if (cached && Py_TYPE(source) == cached->type) {
        const py::detail::instance &own = *instance_of(source);
        object = own.simple_layout ? own.simple_value_holder[0] : own.nonsimple.values_and_holders[0];
        // One with overrides keeps its address after it has been handed over.
        if (object && !own.is_alias) return true;
    }
    return load_any_argument(cached, type, source, convert, object);
}

// For the object of a Python subclass, pybind11 makes a second `shared_ptr`, whose `weak_ptr` expires with it. This gives
// C++ the real one, and pins the wrapper for as long as C++ has it.
template <class T> struct shared_caster : py::detail::copyable_holder_caster<T, std::shared_ptr<T>> {
    using Base = py::detail::copyable_holder_caster<T, std::shared_ptr<T>>;

    explicit operator std::shared_ptr<T> &() {
        auto &helper = this->sh_load_helper;
        const bool is_subclass = std::exchange(helper.python_instance_is_alias, false);
        std::shared_ptr<T> &shared = Base::operator std::shared_ptr<T> &();
        const Handle wrapper(reinterpret_cast<PyObject *>(helper.loaded_v_h.inst));
        if (is_subclass) registry().pinned.emplace(wrapper.ptr(), share(wrapper));
        return shared;
    }
};

inline void add_conversion(const std::type_info &type, Conversion convert) { py::detail::get_type_info(type, true)->implicit_conversions.push_back(convert); }
}  // namespace bindline
