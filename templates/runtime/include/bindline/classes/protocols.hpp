// What makes a bound class behave as Python expects: keyword construction, pickling and `repr`.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(classes)

using FieldNames = std::initializer_list<const char *>;

// Replaces the default constructor with one that runs it, and then sets the fields, given by position or by keyword.
// Any further overloads take an object that converts to the class.
void keyword_constructor(Handle cls, FieldNames fields);

// Pickles an aggregate as the arguments of its constructor.
void pickle_fields(Handle cls, FieldNames fields);
// Pickles an object as what its `__getstate__` gives.
void pickle_state(Handle cls);
// A class would otherwise inherit the pickling of its base, which lacks its own fields.
void refuse_pickling(Handle cls);
// Identity would give another answer than C++'s `==` does.
void refuse_comparing(Handle cls);

// Warns of a Python subclass that defines one of these virtual methods, which C++ would never call.
void warn_of_overriding(Handle cls, FieldNames methods);

void repr_fields(Handle cls, FieldNames fields);
void repr_from_str(Handle cls);

BINDLINE_END()
