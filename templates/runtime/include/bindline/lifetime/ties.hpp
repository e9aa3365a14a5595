// What is known of each wrapper beyond its C++ object: whom it keeps alive, and whether Python may change it.
#pragma once

#include "bindline/lifetime/wrappers.hpp"

#include <list>
#include <map>
#include <set>
#include <vector>

BINDLINE_BEGIN(lifetime)

// One reason to keep something: for an object itself, or for the export that stops its buffer from being resized.
struct KeptKey {
    const PyObject *object;
    bool is_export;

    bool operator<(const KeptKey &other) const {
        return object == other.object ? is_export < other.is_export
                                      : std::uintptr_t(object) < std::uintptr_t(other.object);
    }
};

// What a wrapper has that stands for an element of a container.
class HeldElement {
public:
    virtual ~HeldElement();
    // Whether the element may move, which then is what its members are tied to.
    virtual bool is_anchor() const = 0;
    // Whether a write to the wrapper's memory would miss the container.
    virtual bool is_on_copy() const = 0;
    // The wrapper is about to go.
    virtual void forget_wrapper() = 0;
    // C++ keeps its address.
    virtual void note_kept() = 0;
    // An array shows its memory, and must keep the result.
    virtual Object note_exported() = 0;
};

struct Streamed {
    const PyObject *object;
    std::size_t bytes;
};

struct Ties {
    // What holds the memory that this wrapper points into.
    Object owner;
    // The end of the chain of owners, or the first anchor on the way there.
    Handle root;
    // It has storage of its own, and only the pointers in it lead into `owner`.
    bool borrows = false;
    // Only `set_read_only` changes it.
    bool read_only = false;
    // C++ has lent it to a callback that is running.
    bool lent = false;
    // Python is to free it with the library's function.
    bool is_resource = false;
    // Another object keeps it, or C++ has been given a `shared_ptr` to it. Only `mark_kept` sets it.
    bool is_kept = false;
    // For an anchor: something points to memory that its object has allocated.
    bool has_far_views = false;
    // How many memoryviews show its memory.
    std::size_t views = 0;
    // How many buffers show the numbers that its object, or a part of that, holds.
    std::size_t buffers_in_use = 0;
    // For a view: how many objects lie side by side from this one on.
    std::size_t count = unknown_count;
    std::map<KeptKey, Object> kept;
    // Those of them that are kept only until enough later ones have come, the oldest first.
    std::list<Streamed> streamed;
    std::size_t streamed_bytes = 0;
    // The exports of the buffers that the object's own fields point into.
    std::vector<Object> exports;
    // A dict of what Python has set on it, or null.
    Object attributes;
    std::shared_ptr<HeldElement> element;
    // While it is lent, or is a resource or an anchor: the wrappers that point into it.
    std::set<PyObject *> dependents;
    // The serial numbers of the objects that have a `shared_ptr` to it.
    std::set<std::size_t> sharers;
    // How many calls have been allowed to change it while some iteration ran.
    std::size_t changes = 0;
    SharedGroup group;
    // Later ties have higher numbers.
    std::size_t serial = 0;
    // From `shared_owner_of`, which may allocate. The collector does not allow that while it traverses.
    const std::shared_ptr<void> *shared_owner = nullptr;

    void keep(Handle patient);
    void keep_streamed(Handle patient, std::size_t bytes);
    bool keeps_only_its_owner() const { return kept.empty() && exports.empty(); }

    template <class Visit> void for_each(Visit &&visit) const {
        if (owner) visit(owner);
        for (const auto &each : kept) visit(each.second);
        for (const Object &each : exports) visit(each);
        if (attributes) visit(attributes);
    }
};

// Null if it has none.
Ties *find_ties(Handle object);
// Makes them if need be.
Ties &ties_of(Handle wrapper);
// The same for a wrapper that has none, and whose class has bindline's slots.
Ties &new_ties(Handle wrapper);
// For an object that C++ owns, and whose end Python never sees.
Ties &lasting_ties();

// Takes a wrapper's ties out of the table. Null if it has none.
std::unique_ptr<Ties> take_ties(Handle wrapper);
// Lets go without recursion, since a chain of ties may be as long as the list that was walked to make it.
void release(std::unique_ptr<Ties> ties);
bool is_releasing();

// The end of an object's chain of owners, which may be the object itself.
Handle root_of(Handle object);

// The nearest element that the object is or lies in, or else its root.
Handle anchor_of(Handle object);
// Null unless that is an element.
HeldElement *element_around(Handle object);

// Takes a wrapper off the lists of those that it points into.
void forget_dependent(Handle wrapper, const Ties &ties);

// Runs before a wrapper loses its object while it lives on. It is null until some container has been read.
using LeavingHook = void (*)(Handle wrapper);
LeavingHook &before_object_leaves();
void let_object_leave(Handle wrapper);
// Throws while a buffer shows the numbers of its object.
void require_unused_buffer(Handle wrapper);

// Whether C++ can reach the object of a root only when a call is given that.
bool is_private(Handle root);
// Notes that C++ may have the address of a wrapper's object elsewhere. It does nothing for any other value.
void mark_kept(Handle value);
// How many objects have stopped being private.
std::size_t kept_so_far();

extern const WrapperFacts wrapper_facts;

bool is_read_only(Handle object);
void set_read_only(Ties &ties, bool read_only);

// The `tp_traverse` of all modules' classes.
traverseproc wrapper_traversal();

BINDLINE_END()
