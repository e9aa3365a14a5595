// What the sources of the nanobind backend share.
//
// nanobind's own objects hold the C++ one inside them, and so cannot hand it to a `unique_ptr`. These classes are
// nanobind's, but their objects have a layout of their own.
#pragma once

#include "bindline/backend.hpp"
#include "bindline/core/address-map.hpp"
#include "bindline/core/shared.hpp"

#include <typeindex>
#include <unordered_map>
#include <vector>

BINDLINE_BEGIN(backend)

struct BoundBase {
    const Bound *bound;
    void *(*upcast)(void *);
};

struct Bound : ClassShape {
    PyTypeObject *cls;
    // The first class of any module for the same C++ type.
    const Bound *first_twin;
    std::vector<BoundBase> bases;
    mutable std::vector<Conversion> conversions;
};

struct Instance {
    PyObject_HEAD
    // nanobind's own two words, which stay zero.
    std::uint64_t reserved;
    void *object;
    const Bound *bound;
    // If it is empty, an owner destroys the object itself.
    std::shared_ptr<void> shared;
    bool is_built;
    bool is_owner;
    // `find_wrapper` finds it.
    bool is_listed;
    bool has_overrides;
    // C++ owns its object, which has overrides and keeps this wrapper.
    bool is_handed_over;
    PyObject *weak_references;
};

using BoundTypes = std::unordered_map<std::type_index, const Bound *>;

struct Instances {
    // The base of all classes.
    PyTypeObject *root = nullptr;
    AddressMap<Instance> by_address;
    AddressMap<const Bound> by_class;
    BoundTypes by_type;
    // From an identity to a capsule of the first `Bound` that has it.
    Object first_twins = dict_of();
};
extern Shared<Instances> all_instances;

// A wrapper with no object. The collector sees it only once it has ties.
Object new_wrapper(const Bound *bound);
// The same for a class that may be a subclass.
Object new_wrapper(PyTypeObject *cls);

BINDLINE_END()
