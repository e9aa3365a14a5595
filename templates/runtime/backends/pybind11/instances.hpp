// What the sources of the pybind11 backend share. A `Bound` is pybind11's own `type_info`.
#pragma once

#include "bindline/backend.hpp"
#include "bindline/backends/pybind11/prelude.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"

#include <set>

BINDLINE_BEGIN(backend)

using TypeInfo = py::detail::type_info;
// Where a wrapper has one of its objects.
using Place = py::detail::value_and_holder;

inline TypeInfo *info_of(const Bound *bound) { return reinterpret_cast<TypeInfo *>(const_cast<Bound *>(bound)); }
inline const Bound *as_bound(const TypeInfo *info) { return reinterpret_cast<const Bound *>(info); }
inline py::detail::instance *instance_of(Handle wrapper) {
    return reinterpret_cast<py::detail::instance *>(wrapper.ptr());
}

// A class that bindline has bound. Its objects take a short way past pybind11's look-ups.
struct OwnClass {
    TypeInfo *info;
    const ClassShape &shape;
};

struct OwnClasses {
    AddressMap<const OwnClass> by_class;
    // By `std::type_info`, of which each module has its own.
    AddressMap<const OwnClass> by_type;
    // From an identity to a capsule of the first `TypeInfo` that has it.
    Object first_twins = dict_of();
};
extern Shared<OwnClasses> own_classes;

// Null for a subclass, and for a hand-written class.
inline const OwnClass *find_own_class(const PyTypeObject *cls) { return own_classes->by_class.find(cls); }

// For a Python class with several bound bases, that of the first.
Place place_of(Handle wrapper);
// That of the base which is or derives from `bound`.
Place place_of(Handle wrapper, const Bound *bound);
// Null unless it has a `smart_holder`.
py::smart_holder *holder_in(const Place &place);

// A wrapper with no object.
Object new_wrapper(PyTypeObject *cls);
// Lists the object of a place, and gives it a holder: `given` if there is one.
void hold_object(Place place, const ClassShape &shape, py::smart_holder *given);
// As `unlisted_view`, but it shares in `owner` if that is not empty.
Object unlisted_sharer(PyTypeObject *cls, void *address, const std::shared_ptr<void> &owner);

Object make_library_function(Binding *binding);
Binding *library_bindings_of(Handle function);

BINDLINE_END()
