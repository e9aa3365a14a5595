// Changes that Python makes to a container, which move the elements that it holds exactly.
#pragma once

#include "bindline/containers/nodes.hpp"

BINDLINE_BEGIN(containers)

// The viewer's node must be live. `key` is a position, a key, or `None` for the end of a sequence.
void change_container(const Viewer &viewer, Change::Kind kind, Handle key, Handle value);

// Null unless it is an element or a view.
Node *node_for_value(Handle value);

// A position that Python has given, from either end. It throws if there is no such element.
std::size_t checked_position(Handle index, std::size_t size);

BINDLINE_END()
