// How far an overload must convert its arguments. As in C++, the one that converts least is chosen.
#pragma once

#include "bindline/dispatch/extras.hpp"

BINDLINE_BEGIN(dispatch)

using Cost = std::size_t;
// The overload cannot take the arguments at all.
inline constexpr Cost unaffordable = ~Cost(0);

// It loads nothing, and so runs no code of the library.
Cost conversion_cost(const Binding &binding, PyObject *const *values);

// The overload declines what would have to be converted to this parameter's class, other than a list or a tuple.
Extra deduces(std::size_t position);

// Its members are integers in Python, but convert to numbers only after all that C++ would do.
void note_scoped_enum(Handle cls);
bool has_scoped_enum_for_number(const Binding &binding, PyObject *const *values);

// Whether the parameter is an enum, and the value a plain integer.
bool is_integer_for_enum(const Binding &binding, std::size_t at, Handle value);

// Whether the parameter is a `bool`, and the value a number that may stand for one.
bool converts_to_bool(const Binding &binding, std::size_t at, Handle value);

BINDLINE_END()
