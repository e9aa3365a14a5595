// The members that an object has through `operator->`.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(classes)

// What the class lacks and the class of `target` has is looked up on the result of the method `arrow`.
void forward_members(Handle cls, const char *arrow, const std::type_info &target);

BINDLINE_END()
