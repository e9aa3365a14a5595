// Everything that generated bindings use. It holds nothing of the bound library, so it can be precompiled once.
#pragma once

#include "scopes.hpp"
