// The numpy arrays that a call is given.
#pragma once

#include "bindline/dispatch/extras.hpp"

BINDLINE_BEGIN(dispatch)

// A function of python/ndarrays.py, which imports numpy.
Object array_code(const char *name);

bool is_ndarray(Handle value);

// Why a parameter does not take an array. `needs` may be null.
std::string why_refused(Handle array, const ArrayNeeds *needs);

// An array that is given there gets the value that is returned for it: an item of the result, or with -1 all of that.
Extra refills_array(std::size_t given, std::ptrdiff_t item = -1);

BINDLINE_END()
