// The order in which Python looks through a class's bases, where its own rule finds none.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(core)

// A subclass of the metaclass `usual` that orders any bases. It serves only to make a class.
Handle metaclass_for_any_order(Handle usual);
// Gives such a class its usual metaclass. It keeps its order.
void restore_metaclass(Handle cls, Handle usual);

BINDLINE_END()
