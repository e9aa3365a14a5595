// pybind11's main header, in a version that is tested.
#pragma once

#include "bindline/core/scalars.hpp"

// An optimized build does without the check of the GIL at each change of a count.
#if defined(__OPTIMIZE__) && !defined(PYBIND11_NO_ASSERT_GIL_HELD_INCREF_DECREF)
#define PYBIND11_NO_ASSERT_GIL_HELD_INCREF_DECREF
#endif

#include <pybind11/detail/common.h>

#if PYBIND11_VERSION_MAJOR < 3
#error "these bindings need pybind11 3.0 or 3.1, and this one is older"
// Stops the compiler before the errors that would bury this one.
#include <bindline needs pybind11 3.0 or 3.1>
#elif (PYBIND11_VERSION_MAJOR > 3 || PYBIND11_VERSION_MINOR > 1) && !defined(BINDLINE_ALLOW_UNTESTED)
#error                                                                                                                 \
    "these bindings use pybind11's internals, and are tested with 3.0 and 3.1; use one, or define BINDLINE_ALLOW_UNTESTED"
#include <bindline needs pybind11 3.0 or 3.1>
#endif

#include <pybind11/pybind11.h>

namespace bindline BINDLINE_HIDDEN {
namespace py = pybind11;
}
