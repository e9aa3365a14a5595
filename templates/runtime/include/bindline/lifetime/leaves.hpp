// What a Python value holds: the objects in its lists, and the memory behind them.
#pragma once

#include "bindline/backend.hpp"

BINDLINE_BEGIN(lifetime)

bool is_collection(Handle value);

void visit_leaves(Handle value, void (*visit)(const void *, Handle, bool), const void *state);

// Visits a value, or all that its lists, tuples, sets and dicts hold. The flag says that nothing else refers to the
// leaf.
template <class Visit> void for_each_leaf(Handle value, const Visit &visit) {
    visit_leaves(
        value, [](const void *own, Handle leaf, bool is_new) { (*static_cast<const Visit *>(own))(leaf, is_new); },
        &visit);
}

// A memoryview, which stops the buffer from being resized. Null for anything that cannot be.
Object export_of(Handle object);
Extent extent_of_export(Handle view);

// Whether an object's own fields point into the memory of a Python value. True if that cannot be told.
bool points_to(Handle wrapper, Handle value);

BINDLINE_END()
