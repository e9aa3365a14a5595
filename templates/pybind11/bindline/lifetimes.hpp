// Who keeps whom alive, and which objects Python may only read.
#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <type_traits>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

namespace bindline __attribute__((visibility("hidden"))) {
namespace py = pybind11;

template <class T> using same = T;
template <class T> using bare = std::remove_cv_t<std::remove_reference_t<T>>;

// The names by which code that is printed for any binding library knows this one's types.
using Object = py::object;
using Handle = py::handle;
using Sequence = py::sequence;

inline Object no_owner() { return py::none(); }

// What bindline knows about one Python wrapper.
struct Ties {
    // The wrapper that owns the memory which this one points into.
    py::object owner;
    // It has storage of its own, and only the pointers in it lead into `owner`.
    bool borrows = false;
    bool read_only = false;
    std::unordered_map<PyObject *, py::object> kept;
};

struct Registry {
    std::unordered_map<PyObject *, Ties> ties;
    std::size_t read_only_count = 0;
    // What is kept for an object that C++ owns, and whose end Python never sees.
    Ties forever;
    PyTypeObject *pointer_type = nullptr;
};

// Guarded by the GIL. Never destroyed, since wrappers may outlive static destructors.
inline Registry &registry() {
    static Registry *const instance = new Registry;
    return *instance;
}

inline bool is_wrapper(py::handle object) {
    return PyObject_TypeCheck(object.ptr(), reinterpret_cast<PyTypeObject *>(py::detail::get_internals().instance_base));
}

inline bool is_pointer(py::handle object) {
    return registry().pointer_type && PyObject_TypeCheck(object.ptr(), registry().pointer_type);
}

inline bool owns_its_object(py::handle wrapper) {
    auto *instance = reinterpret_cast<py::detail::instance *>(wrapper.ptr());
    return instance->owned && !is_pointer(wrapper);
}

inline Ties *find_ties(py::handle object) {
    auto found = registry().ties.find(object.ptr());
    return found == registry().ties.end() ? nullptr : &found->second;
}

inline void set_read_only(Ties &ties, bool read_only) {
    registry().read_only_count += std::size_t(read_only) - std::size_t(ties.read_only);
    ties.read_only = read_only;
}

// pybind11 releases a wrapper's patients after it has destroyed the C++ object, which is the order needed here.
inline Ties &ties_of(py::handle wrapper) {
    if (Ties *known = find_ties(wrapper)) return *known;
    py::capsule cleanup(static_cast<const void *>(wrapper.ptr()), +[](void *key) {
        auto node = registry().ties.extract(static_cast<PyObject *>(key));
        set_read_only(node.mapped(), false);
    });
    py::detail::add_patient(wrapper.ptr(), cleanup.ptr());
    return registry().ties[wrapper.ptr()];
}

inline bool is_read_only(py::handle object) {
    const Ties *ties = registry().read_only_count ? find_ties(object) : nullptr;
    return ties && ties->read_only;
}

// Views are tied to the owner and not to each other, so walking a long list builds no long chain.
inline py::handle owner_of(py::handle object, bool through_borrower) {
    const Ties *ties = find_ties(object);
    return ties && ties->owner && (through_borrower || !ties->borrows) ? py::handle(ties->owner) : object;
}

inline py::handle root_of(py::handle object) {
    py::handle owner = owner_of(object, true);
    return owner.is(object) ? object : root_of(owner);
}

inline void keep_forever(py::handle patient) {
    registry().forever.kept.emplace(patient.ptr(), py::reinterpret_borrow<py::object>(patient));
}

// Keeps `patient` alive for as long as the C++ object behind `nurse`.
inline void keep(py::handle nurse, py::handle patient) {
    if (patient.is_none() || patient.ptr() == Py_Ellipsis) return;
    // The caller may empty its list while C++ still points to the elements.
    if (PyList_Check(patient.ptr()) || PyTuple_Check(patient.ptr())) {
        for (py::handle element : patient) keep(nurse, element);
        return;
    }
    py::handle root = nurse ? root_of(nurse) : nurse;
    // Keeping a part of itself would make a cycle that is never collected.
    if (root && root_of(patient).is(root)) return;
    py::handle kept = owner_of(patient, false);
    if (!root || !is_wrapper(root) || !owns_its_object(root)) return keep_forever(kept);
    ties_of(root).kept.emplace(kept.ptr(), py::reinterpret_borrow<py::object>(kept));
}

enum class Access { writable, read_only, inherited, borrowed };

struct Sources {
    const py::handle *first = nullptr, *last = nullptr;

    const py::handle *begin() const { return first; }
    const py::handle *end() const { return last; }
};

// Ties what a call returned, or each wrapper inside it, to the arguments that it may point into.
// `holders` is the number of references that a wrapper has if the call has just made it.
inline void adopt(py::handle result, Access access, Sources sources, py::ssize_t holders = 1) {
    if (PyList_Check(result.ptr()) || PyTuple_Check(result.ptr()) || PyAnySet_Check(result.ptr()) || PyDict_Check(result.ptr())) {
        for (py::handle element : result) adopt(element, access, sources, 2);
        if (!PyDict_Check(result.ptr())) return;
        for (auto item : py::reinterpret_borrow<py::dict>(result)) adopt(item.second, access, sources);
    }
    if (!is_wrapper(result)) return;
    const bool is_new = Py_REFCNT(result.ptr()) <= holders, borrows = owns_its_object(result);
    const bool read_only = access == Access::read_only || (access == Access::inherited && is_read_only(*sources.begin()));
    // A wrapper that Python had before stays writable, and becomes so once C++ hands it out as such.
    Ties *known = find_ties(result);
    if (read_only ? is_new : known != nullptr) set_read_only(ties_of(result), read_only);
    if (borrows ? access != Access::borrowed || !is_new : known && known->owner) return;
    for (py::handle source : sources) {
        if (!source || source.is_none() || source.ptr() == Py_Ellipsis || root_of(source).is(result)) continue;
        Ties &ties = ties_of(result);
        auto owner = py::reinterpret_borrow<py::object>(owner_of(source, borrows));
        ties.borrows = borrows;
        if (ties.owner) ties.kept.emplace(owner.ptr(), owner);
        else ties.owner = owner;
    }
}
}  // namespace bindline
