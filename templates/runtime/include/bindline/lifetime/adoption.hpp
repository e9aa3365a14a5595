// Lets a result keep alive what it points into.
#pragma once

#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(lifetime)

// How a result relates to its sources. `inherited`: it is as const as the first. `borrowed`: it is an object of its
// own, with pointers into them.
enum class Access { writable, read_only, inherited, borrowed };

// Makes `source` the owner of `result`, or one more thing that it keeps.
void tie_to(Handle result, Handle source, bool borrows);

// Makes `owner` the owner of an element of its container.
void tie_element(Handle element, Handle owner);

// Ties what a call returned, or each wrapper inside it, to the arguments that it may point into.
void adopt(Handle returned, Access access, const std::vector<Handle> &sources);

// What `adopt` comes to for a new view on an object that has no ties. False for any other. It takes a third off the
// time of a call that returns a reference to a member.
bool adopt_plain_view(Handle result, Access access, Handle source);

// The owner of an array that points into nothing of Python's.
inline Object no_owner() { return none(); }

BINDLINE_END()
