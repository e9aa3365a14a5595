// What a Python value holds: the objects in its lists, and the memory behind them.
#pragma once

#include "bindline/backend.hpp"

BINDLINE_BEGIN(lifetime)

bool is_collection(Handle value);

// Whether it is of a subclass of list or dict, as the view on a container is, or is a long view on a set.
bool may_be_view(Handle value);

void visit_leaves(Handle value, bool opens_views, void (*visit)(const void *, Handle, bool), const void *state);

// Visits a value, or all that its lists, tuples, sets and dicts hold. The flag says that nothing else refers to the
// leaf.
template <class Visit> void for_each_leaf(Handle value, const Visit &visit, bool opens_views = true) {
    visit_leaves(
        value, opens_views,
        [](const void *own, Handle leaf, bool is_new) { (*static_cast<const Visit *>(own))(leaf, is_new); }, &visit);
}

// The same without what a view on a container would have to read from C++.
template <class Visit> void for_each_held_leaf(Handle value, const Visit &visit) { for_each_leaf(value, visit, false); }

// A memoryview, which stops the buffer from being resized. Null for anything that cannot be.
Object export_of(Handle object);
Extent extent_of_export(Handle view);

// The memory of a text, a buffer or a bound object. It starts at null for any other value.
Extent extent_of_memory(Handle value);

// Whether an object's own fields point into the memory of a Python value. True if that cannot be told.
bool points_to(Handle wrapper, Handle value);

BINDLINE_END()
