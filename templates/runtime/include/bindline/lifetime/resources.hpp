// What the library has allocated, and Python frees once with the library's own function.
#pragma once

#include "bindline/lifetime/ties.hpp"

#include <exception>

BINDLINE_BEGIN(lifetime)

// Makes any later use of a wrapper that owns no C++ object raise.
void expire(Handle wrapper);

void own_resource(Handle wrapper, void (*free)(void *));
// Throws if a memoryview shows the resource at `address`. One cannot be taken back, so what it shows must stay.
void require_no_views(const void *address);
// Notes that the library has freed what lay at `address`, or is about to.
void end_resource(const void *address);
// Frees the resource that the wrapper owns, if any. Gives the exception of a callback that this ran.
std::exception_ptr free_resource(Handle wrapper);

BINDLINE_END()
