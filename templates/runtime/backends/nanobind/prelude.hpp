// nanobind's main header, in a version that is tested.
#pragma once

#include "bindline/core/object.hpp"

// An optimized build does without nanobind's check of the GIL at each change of a count, and keeps the library's
// asserts.
#if defined(__OPTIMIZE__) && !defined(NDEBUG)
#define NDEBUG
#include <nanobind/nanobind.h>
#undef NDEBUG
#include <cassert>
#else
#include <nanobind/nanobind.h>
#endif

#if NB_VERSION_MAJOR != 3 || NB_VERSION_MINOR < 1
#error "these bindings need nanobind 3.1"
// Stops the compiler before the errors that would bury this one.
#include <bindline needs nanobind 3.1>
#elif NB_VERSION_MINOR > 1 && !defined(BINDLINE_ALLOW_UNTESTED)
#error "these bindings use nanobind's internals, and are tested with 3.1; use that, or define BINDLINE_ALLOW_UNTESTED"
#include <bindline needs nanobind 3.1>
#endif

namespace bindline BINDLINE_HIDDEN {
namespace nb = nanobind;
}
