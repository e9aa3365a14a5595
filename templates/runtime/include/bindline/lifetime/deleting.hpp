// C++'s `delete`, for the objects that a library makes with `new` and leaves to its caller.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(lifetime)

void define_delete(Handle module, const char *name);

BINDLINE_END()
