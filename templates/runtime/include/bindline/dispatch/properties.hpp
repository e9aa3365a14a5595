// Properties, variables and constants. A setter may be `None`.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(dispatch)

// Names the attribute that a setter is for, in its TypeError.
void label_setter(Handle setter, const char *attribute);

void define_property(Handle cls, const char *name, Handle get, Handle set, const char *doc);
// A property of a bound class itself. The accessors take the class.
void define_static(Handle cls, const char *name, Handle get, Handle set, const char *doc);
// A static member or a namespace's variable. The accessors take no object.
void define_variable(Handle scope, const char *name, Handle get, Handle set, const char *doc);
void define_constant(Handle scope, const char *name, Handle value, const char *doc);

BINDLINE_END()
