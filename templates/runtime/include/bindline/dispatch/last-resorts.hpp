// What C++ would still do with the arguments that no overload takes as they are.
#pragma once

#include "bindline/dispatch/extras.hpp"

BINDLINE_BEGIN(dispatch)

// The attribute of a conversion operator whose result can stand for the object as an argument.
Extra converts_self();

// The attribute of an override or an operator whose namesake in this base gets the calls that it cannot take.
Extra hides_base(const std::type_info &base);

// Lets a method pass the calls that it cannot take to the static method that has the same name in C++.
void fall_back_on_static(Handle cls, const char *name, const char *static_name);

// Null if nothing comes of it.
PyObject *try_last_resorts(const Binding &first, const Arguments &given);

// Whether a conversion operator has made the value for the call that is being tried.
bool is_converted(Handle value);

// The attribute of a macro, for which a `str` of one character does as its number.
Extra takes_characters();

// Whether it is the tuple that a macro for several arguments gives.
bool is_spread(Handle value);

BINDLINE_END()
