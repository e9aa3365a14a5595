// What is known of each wrapper beyond its C++ object: whom it keeps alive, and whether Python may change it.
#pragma once

#include "wrappers.hpp"

#include <deque>
#include <map>
#include <typeindex>
#include <unordered_map>
#include <unordered_set>

namespace bindline BINDLINE_HIDDEN {

// Elements that are pointers or arrays.
struct Items {
    std::size_t size;
    const std::type_info *type;
    Object (*get)(void *);
    bool (*set)(void *, Handle);
};

// An address from the library.
struct Pointer {
    static constexpr std::size_t unknown = ~std::size_t(0);

    void *address;
    Element element;
    bool read_only;
    const Items *items = nullptr;
    // How many elements lie behind it.
    std::size_t count = unknown;
    // For a function: the binding that takes this pointer and then the arguments.
    Handle call{};
    bool expired = false;

    std::size_t stride() const { return items ? items->size : element.size; }
    BINDLINE_NOINLINE void *usable() const {
        if (expired) throw value_error("what this points to has been freed, or was lent to a callback that has returned");
        return address;
    }
};

struct Ties {
    // What holds the memory that this wrapper points into, and the end of the chain of such owners.
    Object owner;
    Handle root;
    // It has storage of its own, and only the pointers in it lead into `owner`.
    bool borrows = false;
    bool read_only = false;
    // C++ has lent it to a callback that is running.
    bool lent = false;
    // Python is to free it with the library's function, and this many memoryviews show it.
    bool is_resource = false;
    std::size_t views = 0;
    // For a view: how many objects lie side by side from this one on.
    std::size_t count = Pointer::unknown;
    // Something points to memory that its object has allocated.
    bool has_far_views = false;
    // By the object's address, or for the export of a buffer by the one after.
    std::map<std::uintptr_t, Object> kept;
    // The exports of the buffers that the object's own fields point into.
    std::vector<Object> exports;
    // For the copy of a container's element: what writes it back.
    Object link;
    // While it is lent or is a resource: the wrappers that point into it.
    std::unordered_set<PyObject *> dependents;
    // The serial numbers of the objects that have a `shared_ptr` to it.
    std::unordered_set<std::size_t> sharers;
    // How many calls have been allowed to change it while some iteration ran.
    std::size_t changes = 0;
    std::size_t serial = 0;
    // Looking this up may allocate, which the collector does not allow while it traverses.
    Place held{};

    // It says no more than what the wrapper is a view on.
    bool is_plain() const { return kept.empty() && exports.empty() && !link && !lent && !is_resource && dependents.empty() && sharers.empty() && !views; }

    void keep(Handle patient) { kept.emplace(std::uintptr_t(patient.ptr()), share(patient)); }

    template <class Visit> void for_each(Visit &&visit) const {
        if (owner) visit(owner);
        if (link) visit(link);
        for (const auto &each : kept) visit(each.second);
        for (const Object &each : exports) visit(each);
    }
};

// The ties of an object that C++ still shares after its wrapper has gone.
struct Orphan {
    std::weak_ptr<void> object;
    Ties ties;
};

// A field that is a number, which a constructor can set with no call.
struct NumberField {
    std::ptrdiff_t offset;
    bool (*store)(void *, Handle);
};

struct ClassTraits {
    std::map<std::string, NumberField> numbers;
    // A pointer to one stays valid after the callback that was given it.
    bool lasting = false;
    // A copy would point to memory that may go with the original.
    bool copy_dangles = false;
    // Its destructor is written by hand, and so may follow its pointers.
    bool tidies_up = false;
    // A bit for each length of a list that can stand for one.
    unsigned lengths = 0;
    // The C structs that start with this one's fields.
    std::vector<PyTypeObject *> extensions;
    // Its subclass for arrays of its objects.
    PyTypeObject *array_class = nullptr;
    // Replaces the first object with a copy of the second.
    void (*reassign)(void *, const void *) = nullptr;
};

// A copy that Python works on in place of memory that is only lent.
struct Shadow {
    PyObject *loan;
    char *real;
    Object copy;
    std::string synced;
};

struct Resource {
    Handle wrapper;
    void (*free)(void *);
};

using Translator = void (*)(std::exception_ptr);

struct Registry {
    // The first module's copies of these, by which every module knows what is bindline's own.
    traverseproc traverse = nullptr;
    PyTypeObject *function_type = nullptr, *method_type = nullptr;
    std::unordered_map<std::type_index, Handle> enums;
    // What the C++ type of a class, enum or handle is known by. Two that have the same stand for one type.
    std::unordered_map<PyTypeObject *, std::string> identities;
    std::unordered_set<std::string> known_identities;
    // The exception translators of each module, oldest first.
    std::unordered_map<PyObject *, std::vector<Translator>> translators;
    // Each throws the library's own exception if the Python one stands for that. Derived classes come after their bases.
    std::vector<void (*)(Handle)> throwers;
    std::map<std::string, Handle> python_code;
    std::vector<std::FILE *> files;
    // Under the stable ABI: the classes that can be indexed, and are no sequences.
    std::vector<PyTypeObject *> no_sequences;
    AddressMap<Ties> ties;
    // Plain ties that can be used again.
    std::vector<Ties *> spare_ties;
    // What is kept for an object that C++ owns, and whose end Python never sees.
    Ties forever;
    std::multimap<const void *, Orphan> orphans;
    // The objects of Python subclasses that C++ has a `shared_ptr` to.
    std::map<const void *, Object> pinned;
    const void *next_orphan = nullptr, *next_pinned = nullptr;
    // What the running garbage collection has found.
    std::vector<Object> doomed;
    std::deque<Ties> releasing;
    bool is_releasing = false, has_twins = false;
    std::vector<Shadow> shadows;
    std::unordered_map<const void *, Resource> resources;
    // The Python objects that the library has as a `void *`, by that address, and the addresses by object.
    std::unordered_map<const void *, Object> user_data;
    std::unordered_map<PyObject *, void *> user_addresses;
    void (*flush_files)() = nullptr;
    std::unordered_map<PyTypeObject *, ClassTraits> classes;
    std::size_t read_only_count = 0, link_count = 0, iterations = 0, calls = 0, serial = 0;
    PyTypeObject *pointer_type = nullptr;
};

// Shared by all modules, and guarded by the GIL. Never destroyed, since wrappers may outlive static destructors.
inline Registry *the_registry = made_once<Registry>();
inline Registry &registry() { return *the_registry; }

// Whether the object's class, or a base of that, is another module's for the C++ type that `cls` is for. Gives that class.
BINDLINE_ONCE PyTypeObject *twin_class_of(Handle object, PyTypeObject *cls) {
    const auto &identities = registry().identities;
    const auto wanted = identities.find(cls);
    if (wanted == identities.end() || !registry().has_twins) return nullptr;
    for (Handle each : Object(type_of(object).attr("__mro__"))) {
        const auto found = identities.find(reinterpret_cast<PyTypeObject *>(each.ptr()));
        if (found != identities.end() && found != wanted && found->second == wanted->second) return found->first;
    }
    return nullptr;
}

BINDLINE_COLD inline const Bound *look_up_bound(const Bound *&cached, const std::type_info &type) {
    if (!(cached = find_bound(type))) throw type_error("Unregistered type : " + cxx_name(type));
    return cached;
}
inline const Bound *required_bound(const Bound *&cached, const std::type_info &type) { return cached ? cached : look_up_bound(cached, type); }

inline bool is_pointer(Handle object) {
    return registry().pointer_type && PyObject_TypeCheck(object.ptr(), registry().pointer_type);
}

BINDLINE_ONCE bool is_sequence(Handle object) {
    const auto &denied = registry().no_sequences;
    return PySequence_Check(object.ptr()) && std::none_of(denied.begin(), denied.end(), [&](PyTypeObject *cls) { return PyObject_TypeCheck(object.ptr(), cls); });
}

// Modules share their state only if they were made with the same support code.
constexpr const char *support_digest =
#include "digest.inc"
    ;

BINDLINE_ONCE void set_identity(PyTypeObject *cls, const std::string &identity) {
    registry().has_twins |= !registry().known_identities.insert(identity).second;
    registry().identities[cls] = identity;
}

BINDLINE_ONCE Pointer &pointer_in(Handle wrapper) {
    const char *start = is_pointer(wrapper) ? storage_of(wrapper).start : nullptr;
    if (!start) throw type_error("this is no Pointer, or one that has not been constructed");
    return *reinterpret_cast<Pointer *>(const_cast<char *>(start));
}

inline bool owns_its_object(Handle object) { return is_wrapper(object) && is_owner(object) && !is_pointer(object); }

// The address that a wrapper stands for.
BINDLINE_ONCE const void *address_of(Handle wrapper) {
    const char *start = storage_of(wrapper).start;
    return start && is_pointer(wrapper) ? reinterpret_cast<const Pointer *>(start)->address : start;
}

inline ClassTraits &traits_of(Handle wrapper) { return registry().classes[bound_class_of(wrapper)]; }

inline Ties *find_ties(Handle object) {
    return registry().ties.find(object.ptr());
}

BINDLINE_ONCE Handle root_of(Handle object) {
    for (const Ties *ties; (ties = find_ties(object)) && ties->root;) object = ties->root;
    return object;
}

inline void set_read_only(Ties &ties, bool read_only) {
    registry().read_only_count += std::size_t(read_only) - std::size_t(ties.read_only);
    ties.read_only = read_only;
}

BINDLINE_ONCE void set_link(Ties &ties, Object link) {
    registry().link_count += std::size_t(bool(link)) - std::size_t(bool(ties.link));
    ties.link = std::move(link);
}

inline bool is_read_only(Handle object) {
    const Ties *ties = registry().read_only_count ? find_ties(object) : nullptr;
    return ties && ties->read_only;
}

// Takes a wrapper's ties out of the table.
inline void unlist_ties(Handle wrapper, Ties &ties) {
    registry().ties.erase(wrapper.ptr(), &ties);
    if (Ties *root = ties.root ? find_ties(root_of(ties.root)) : nullptr) root->dependents.erase(wrapper.ptr());
    set_read_only(ties, false);
    registry().link_count -= bool(ties.link);
}

BINDLINE_ONCE Ties take_ties(Handle wrapper) {
    const std::unique_ptr<Ties> ties(find_ties(wrapper));
    if (!ties) return {};
    unlist_ties(wrapper, *ties);
    return std::move(*ties);
}

// The same for ties that are plain. Gives the owner.
inline Object take_plain_ties(Handle wrapper, Ties &ties) {
    unlist_ties(wrapper, ties);
    Object owner = std::move(ties.owner);
    ties.root = Handle(), ties.count = Pointer::unknown, ties.changes = 0;
    ties.borrows = ties.has_far_views = false;
    if (registry().spare_ties.size() < 64) registry().spare_ties.push_back(&ties);
    else delete &ties;
    return owner;
}

// Lets go without recursion, since a chain of ties may be as long as the list that was walked to make it.
BINDLINE_ONCE void release(Ties ties) {
    Registry &all = registry();
    all.releasing.push_back(std::move(ties));
    if (std::exchange(all.is_releasing, true)) return;
    while (!all.releasing.empty()) {
        const Ties last = std::move(all.releasing.back());
        all.releasing.pop_back();
    }
    all.is_releasing = false;
}

BINDLINE_ONCE int traverse_wrapper(PyObject *wrapper, visitproc visit, void *argument) {
    const Ties *ties = find_ties(wrapper);
    int status = visit(reinterpret_cast<PyObject *>(Py_TYPE(wrapper)), argument);
    // While C++ shares the object, what it keeps is needed whether or not Python can reach the wrapper.
    if (ties && !is_shared_with_cxx(ties->held)) ties->for_each([&](Handle each) { status = status ? status : visit(each.ptr(), argument); });
    return status;
}

// For a wrapper of one of bindline's classes that has no ties.
inline Ties &new_ties(Handle wrapper) {
    Registry &all = registry();
    Ties *made = all.spare_ties.empty() ? new Ties : all.spare_ties.back();
    if (!all.spare_ties.empty()) all.spare_ties.pop_back();
    made->held = place_of(wrapper);
    made->serial = ++all.serial;
    all.ties.insert(wrapper.ptr(), made);
    return *made;
}

BINDLINE_ONCE Ties &ties_of(Handle wrapper) {
    if (Ties *known = find_ties(wrapper)) return *known;
    if (PyType_GetSlot(bound_class_of(wrapper), Py_tp_traverse) != reinterpret_cast<void *>(registry().traverse)) {
        // A class that other code bound, whose objects let go of what they keep after the C++ object is destroyed.
        keep_alive_by(wrapper, capsule_of(wrapper.ptr(), [](void *key) { release(take_ties(static_cast<PyObject *>(key))); }));
    } else if (!PyObject_GC_IsTracked(wrapper.ptr())) PyObject_GC_Track(wrapper.ptr());
    return new_ties(wrapper);
}
}  // namespace bindline
