// The operators that an object has by converting to a number.
#pragma once

#include "bindline/classes/protocols.hpp"

BINDLINE_BEGIN(classes)

// `number` is the method that converts. Each of the operators first tries what the class has under its name.
void operate_as_number(Handle cls, const char *number, FieldNames operators);

BINDLINE_END()
