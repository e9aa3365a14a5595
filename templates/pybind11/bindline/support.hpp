// Everything that generated bindings use. It holds nothing of the bound library, so it can be precompiled once.
#pragma once

#include "scopes.hpp"

#if PYBIND11_VERSION_MAJOR < 3
#error "these bindings need pybind11 3 or later"
#endif
