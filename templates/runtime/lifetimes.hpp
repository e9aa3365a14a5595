// Makes the ties: an object keeps what it was given, and a result keeps what it points into.
#pragma once

#include "ties.hpp"

namespace bindline BINDLINE_HIDDEN {

inline Object no_owner() { return none(); }

BINDLINE_ONCE bool is_collection(Handle value) {
    return PyList_Check(value.ptr()) || PyTuple_Check(value.ptr()) || PyAnySet_Check(value.ptr()) || PyDict_Check(value.ptr());
}

// Visits a value, or all that its lists, tuples, sets and dicts hold, with whether anything else refers to each.
template <class Visit> void for_each_leaf(Handle value, Visit &&visit, Py_ssize_t holders = 1) {
    if (!value || value.is_none() || value.ptr() == Py_Ellipsis) return;
    if (!is_collection(value)) return visit(value, Py_REFCNT(value.ptr()) <= holders);
    if (PyDict_Check(value.ptr())) {
        PyObject *key, *element;
        for (Py_ssize_t at = 0; PyDict_Next(value.ptr(), &at, &key, &element);) for_each_leaf(key, visit), for_each_leaf(element, visit);
    } else if (PyAnySet_Check(value.ptr())) {
        for (Handle element : value) for_each_leaf(element, visit, 2);
    } else {
        const auto item = PyList_Check(value.ptr()) ? PyList_GetItem : PyTuple_GetItem;
        for (Py_ssize_t at = 0; at < Py_SIZE(value.ptr()); ++at) for_each_leaf(item(value.ptr(), at), visit);
    }
}

// A memoryview, which stops the buffer from being resized. Null for anything that cannot be.
BINDLINE_ONCE Object export_of(Handle object) {
    if (PyBytes_Check(object.ptr()) || !PyObject_CheckBuffer(object.ptr())) return {};
    auto view = take(PyMemoryView_FromObject(object.ptr()));
    if (!view) PyErr_Clear();
    return view;
}

BINDLINE_ONCE Extent extent_of_export(Handle view) {
    HeldBuffer held;
    return held.acquire(view, PyBUF_FULL_RO) ? Extent{static_cast<const char *>(held.view.buf), std::size_t(held.view.len)} : Extent();
}

// Whether an object's own fields point into the memory of a Python value. True if that cannot be told.
BINDLINE_ONCE bool points_to(Handle wrapper, Handle value) {
    const Extent fields = storage_of(wrapper);
    if (is_pointer(value)) return fields.points_into({static_cast<const char *>(address_of(value)), 0});
    if (is_wrapper(value)) return fields.points_into(storage_of(value));
    if (PyBytes_Check(value.ptr())) return fields.points_into({PyBytes_AsString(value.ptr()), std::size_t(PyBytes_Size(value.ptr()))});
    std::string_view text;
    if (Object encoded; PyUnicode_Check(value.ptr())) return bytes_of_text(value, text, encoded) && fields.points_into({text.data(), text.size()});
    const Object view = export_of(value);
    return view ? fields.points_into(extent_of_export(view)) : !PyNumber_Check(value.ptr());
}

// Up to this many ties are copied from one wrapper to another. More are shared.
constexpr std::size_t most_copied = 16;

// Many kept objects become one tuple, so that copying ties takes constant time.
BINDLINE_ONCE const Ties &bundled(Ties &ties) {
    if (ties.kept.size() <= most_copied) return ties;
    std::vector<Object> bundle;
    for (auto &each : std::exchange(ties.kept, {})) bundle.push_back(std::move(each.second));
    ties.keep(Tuple(bundle.data(), bundle.size()));
    return ties;
}

// The ties of one C++ object, while something is added to them.
class Keeper {
public:
    // What a view or a handle is given goes to the object at its root. With no such object, it is kept for good.
    BINDLINE_NOINLINE explicit Keeper(Handle nurse) : root(nurse ? root_of(nurse) : nurse) {
        if (root && !owns_its_object(root) && !(find_ties(root) && find_ties(root)->is_resource)) root = Handle();
        const Ties *own = root && !root.is(nurse) ? find_ties(nurse) : nullptr;
        if (!own) return;
        // It may as well point into any other source that it was made from.
        for (const auto &each : own->kept) {
            if (owns_its_object(root_of(each.second))) others.push_back(root_of(each.second));
        }
    }
    // For a result, which has storage of its own.
    Keeper(Handle result, std::in_place_t) : root(result) {}

    // With `surely`, a buffer cannot be resized from now on. Without it, not while the object's own fields point into it.
    BINDLINE_NOINLINE void keep(Handle value, bool surely = false) const {
        // The caller may empty its list while C++ still points to the elements.
        for_each_leaf(value, [&](Handle patient, bool) {
            if (PyLong_CheckExact(patient.ptr()) || PyFloat_CheckExact(patient.ptr())) return;
            // A plain view needs only what it is a view on.
            const Ties *own = find_ties(patient);
            add(own && own->owner && !own->borrows && own->kept.empty() ? Handle(own->owner) : patient);
            const Object view = export_of(patient);
            if (!view) return;
            if (root && storage_of(root).points_into(extent_of_export(view))) add_export(view);
            else if (surely) ties().kept.emplace(std::uintptr_t(patient.ptr()) + 1, view);
        });
    }

    // For a copy of the objects in `value`, which holds the same pointers. A `deep` one has none into the original's owner.
    BINDLINE_NOINLINE void inherit(Handle value, bool deep) const {
        for_each_leaf(value, [&](Handle source, bool) {
            if (!is_wrapper(source)) return;
            const Ties *own = find_ties(source);
            if (own && own->owner && !deep) keep(own->owner);
            copy_ties(source);
            if (own && own->owner && deep) copy_ties(root_of(source));
        });
    }

    // Notes that the keeper has a `shared_ptr` to the objects in `value`.
    void share_in(Handle value) const {
        for_each_leaf(value, [&](Handle each, bool) {
            if (root && is_wrapper(each)) ties_of(each).sharers.insert(ties().serial);
        });
    }

    // Lets go of the buffers that the object has stopped pointing into. They stay alive, but may be resized.
    void review_exports() const {
        Ties *own = root ? find_ties(root) : nullptr;
        if (!own) return;
        auto is_unused = [this](const Object &view) { return !storage_of(root).points_into(extent_of_export(view)); };
        own->exports.erase(std::remove_if(own->exports.begin(), own->exports.end(), is_unused), own->exports.end());
    }

private:
    Ties &ties() const { return root ? ties_of(root) : registry().forever; }

    void add(Handle patient) const {
        // What is given is taken to be older than its keeper.
        if (root && !find_ties(root) && owns_its_object(patient)) ties_of(patient);
        if (!patient.is(root)) ties().keep(patient);
        for (Handle other : others) {
            if (!patient.is(other)) ties_of(other).keep(patient);
        }
    }

    void add_export(const Object &view) const {
        std::vector<Object> &exports = ties().exports;
        const Extent wanted = extent_of_export(view);
        auto is_same = [&](const Object &each) { return extent_of_export(each).start == wanted.start && extent_of_export(each).size == wanted.size; };
        if (std::none_of(exports.begin(), exports.end(), is_same)) exports.push_back(view);
    }

    void copy_ties(Handle source) const {
        if (source.is(root) || !is_wrapper(source)) return;
        auto copy = [this](const Ties &from) {
            for (const auto &each : from.kept) {
                if (each.first & 1) ties().kept.insert(each);
                else add(each.second);
            }
            for (const Object &view : from.exports) add_export(view);
        };
        if (Ties *own = find_ties(source)) copy(bundled(*own));
        for (auto [at, end] = registry().orphans.equal_range(address_of(source)); at != end; ++at) copy(at->second.ties);
    }

    Handle root;
    std::vector<Handle> others;
};

// What `result` must hold on to in place of `source`. Skipping what lies between keeps a long walk from making a long chain.
BINDLINE_ONCE Handle owner_for(Handle result, Handle source, bool borrows, Ties &ties) {
    for (const Ties *own; (own = find_ties(source)) && own->owner && own->kept.size() <= most_copied && own->exports.empty(); source = own->owner) {
        // A handle that is made from its like points where that one points, unless it points to that one.
        if (own->borrows && (!borrows || Py_TYPE(result.ptr()) != Py_TYPE(source.ptr()) || storage_of(result).points_into(storage_of(source)))) break;
        ties.kept.insert(own->kept.begin(), own->kept.end());
    }
    return source;
}

BINDLINE_ONCE void tie_to(Handle result, Handle source, bool borrows) {
    if (root_of(source).is(result)) return;
    Ties &ties = ties_of(result);
    const Handle owner = owner_for(result, source, borrows, ties), root = root_of(owner);
    if (const Object view = export_of(owner)) {
        const Extent buffer = extent_of_export(view);
        if (borrows ? storage_of(result).points_into(buffer) : buffer.contains(address_of(result))) ties.exports.push_back(view);
    }
    if (Ties *top = find_ties(root)) top->has_far_views |= borrows || !storage_of(root).contains(address_of(result));
    if (ties.owner && (is_wrapper(ties.owner) || !is_wrapper(owner))) return owner.is(ties.owner) ? void() : ties.keep(owner);
    // An object makes a better owner than a string or a buffer: it can keep what the result is given.
    if (ties.owner) ties.keep(ties.owner);
    ties.owner = share(owner);
    ties.root = root;
    ties.borrows = borrows;
    if (Ties *top = find_ties(root); top && (top->lent || top->is_resource)) top->dependents.insert(result.ptr());
}

// What `adopt` comes to for a new view on an object that has no ties. False for any other.
inline bool adopt_plain_view(Handle result, Access access, Handle source) {
    if (access == Access::borrowed || Py_REFCNT(result.ptr()) != 1 || !is_plain_view(result) || !is_plain_owner(source)) return false;
    if (Py_TYPE(source.ptr()) == registry().pointer_type || find_ties(result) || find_ties(source)) return false;
    Ties &ties = new_ties(result);
    ties.owner = share(ties.root = source);
    set_read_only(ties, access == Access::read_only);
    track(result);
    return true;
}

// Ties what a call returned, or each wrapper inside it, to the arguments that it may point into.
BINDLINE_ONCE void adopt(Handle returned, Access access, const std::vector<Handle> &sources) {
    for_each_leaf(returned, [&](Handle result, bool is_new) {
        if (!is_wrapper(result)) return;
        const bool borrows = owns_its_object(result);
        const bool read_only = access == Access::read_only || (access == Access::inherited && is_read_only(sources.front()));
        // A wrapper that Python had before stays writable, and becomes so once C++ hands it out as such.
        Ties *known = find_ties(result);
        if (read_only ? is_new : known != nullptr) set_read_only(ties_of(result), read_only);
        if (borrows ? access != Access::borrowed || !is_new : known && (known->owner || known->lent || known->is_resource)) return;
        for (Handle source : sources) {
            if (!borrows && is_wrapper(source) && !is_pointer(source) && storage_of(source).contains(address_of(result))) return tie_to(result, source, false);
        }
        for (Handle source : sources) for_each_leaf(source, [&](Handle each, bool) { tie_to(result, each, borrows); });
    });
}
}  // namespace bindline
