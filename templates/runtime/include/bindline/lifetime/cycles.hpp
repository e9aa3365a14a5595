// The order in which to destroy wrappers that keep each other.
#pragma once

#include "bindline/core/object.hpp"

#include <vector>

BINDLINE_BEGIN(lifetime)

// Each comes before what it keeps. In a cycle those that tidy up go first, and of those the newest.
std::vector<Handle> keepers_first(const std::vector<Object> &wrappers);

BINDLINE_END()
