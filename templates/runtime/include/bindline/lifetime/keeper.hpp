// Lets a C++ object keep alive what it has been given.
#pragma once

#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(lifetime)

// Up to this many ties are copied from one wrapper to another. More are shared.
inline constexpr std::size_t most_copied = 16;

// The ties of one C++ object, while something is added to them.
class Keeper {
public:
    // What a view or a handle is given goes to the object at its root. With no such object, it is kept
    // until the library's function frees the nurse, and with no nurse for good.
    explicit Keeper(Handle nurse);
    // For a wrapper that keeps things itself, such as a new result.
    Keeper(Handle nurse, std::in_place_t) : root(nurse) {}

    // With `surely`, a buffer cannot be resized from now on. Without it, not while the object's own fields point into
    // it.
    void keep(Handle value, bool surely = false) const;
    // For memory that passes through the object, of which only the latest is kept.
    void stream(Handle value) const;
    // For a copy of the objects in `value`, which holds the same pointers. A `deep` one has none into the original's
    // owner.
    void inherit(Handle value, bool deep) const;
    // Notes that the keeper has a `shared_ptr` to the objects in `value`.
    void share_in(Handle value) const;
    // Lets go of the buffers that the object has stopped pointing into. They stay alive, but may be resized.
    void review_exports() const;

private:
    Ties &ties() const;
    void keep_leaf(Handle patient, bool surely) const;
    void add(Handle patient) const;
    void add_export(const Object &view) const;
    void copy_ties(Handle source) const;
    void copy_from(const Ties &from) const;

    Handle root;
    // In place of a root: the nurse's address, if it has one.
    const void *foreign = nullptr;
    // The other objects that the nurse may point into.
    std::vector<Handle> others;
};

BINDLINE_END()
