// What the sources of this folder share about the places of nodes.
#pragma once

#include "bindline/containers/nodes.hpp"

BINDLINE_BEGIN(containers)

void forget_root(Node &root);

void set_state(Node &node, Node::State state);
void leave_parent(Node &child);
// Where a child would be, whose parent is live or parked.
Item item_of(const Node &child);
// These lists are safe to walk while the children change.
std::vector<SharedNode> children_at(const Node &node, std::size_t position);
std::vector<SharedNode> children_from(const Node &node, std::size_t first);

// Makes a node's wrapper one like any other. That may destroy the node.
void stop_tracking(Node &node);

// For a call that holds the address of an element, and may run Python code before it is done with that.
void keep_other_threads_out();

// While there are any wrappers that are not live, each call looks among its arguments for them.
void count_parked(int change);

BINDLINE_END()
