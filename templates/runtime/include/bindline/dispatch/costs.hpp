// How far an overload must convert its arguments. As in C++, the one that converts least is chosen.
#pragma once

#include "bindline/dispatch/bindings.hpp"

BINDLINE_BEGIN(dispatch)

using Cost = std::size_t;
// The overload cannot take the arguments at all.
inline constexpr Cost unaffordable = ~Cost(0);

// It loads nothing, and so runs no code of the library.
Cost conversion_cost(const Binding &binding, PyObject *const *values);

BINDLINE_END()
