// Attributes that Python sets on an object, and that its class does not have.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(classes)

void take_any_attribute(Handle cls);

BINDLINE_END()
