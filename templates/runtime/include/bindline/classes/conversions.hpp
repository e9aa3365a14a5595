// The values that become an object of a bound class where one is needed.
#pragma once

#include "bindline/dispatch/extras.hpp"
#include "bindline/lifetime/objects.hpp"

BINDLINE_BEGIN(classes)

// Calls the class. Null if that raises, which leaves the value to the next conversion.
PyObject *construct_from(PyTypeObject *cls, const Tuple &arguments);

// The attribute of a constructor that makes an object from one value wherever an object is needed.
Extra converts();

// Says that the class's `__init__`, which is deferred, has such a constructor. It is compiled when one is first needed.
void defer_conversions(Handle cls);

// Lets a list of C structs stand for a pointer to one, since that may be the first of several.
void from_list(Handle cls);

// Lets a C struct stand for another whose fields it starts with, as a view on the same memory.
void starts_as(Handle cls, const std::type_info &head);

// Lets a list or tuple of `length` items stand for an object that is constructed from them.
void from_sequence(const std::type_info &cxx, std::size_t length);

BINDLINE_END()
