// The versions of pybind11 that the support code is tested with. It uses pybind11's internals.
#pragma once

#include <pybind11/detail/common.h>

#if PYBIND11_VERSION_MAJOR < 3
#error "these bindings need pybind11 3.0 or 3.1, and this one is older"
// Stops the compiler before the errors that would bury this one.
#include <bindline needs pybind11 3.0 or 3.1>
#elif PYBIND11_VERSION_MAJOR > 3 || PYBIND11_VERSION_MINOR > 1
#pragma message("these bindings are tested with pybind11 3.0 and 3.1, and this one is newer; if they fail, use pybind11 3.1")
#endif
