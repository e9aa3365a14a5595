// What all modules know of each other's Python classes.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(core)

// Says which C++ type a class, enum or handle stands for. Two classes with one identity are twins: two modules have
// bound the same type, and each takes the other's objects.
void set_identity(Handle cls, const std::string &identity);
// Empty for a class that bindline has not made.
std::string identity_of(Handle cls);
bool has_twins();
// The twin of `cls` that the object is an instance of, or null.
PyTypeObject *twin_class_of(Handle object, PyTypeObject *cls);

void register_enum(const std::type_info &type, Handle cls);

// The Python class of a bound class or enum, and the other way round. Null if there is none.
Handle python_class_of(const std::type_info &type);
const std::type_info *cxx_type_of_class(Handle cls);

// Python would ask a sequence for its length. This is for a class that can be indexed, and may have none.
void deny_sequence(Handle cls);
bool is_sequence(Handle object);

BINDLINE_END()
