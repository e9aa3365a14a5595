#pragma once
#include "core.hpp"

namespace geo {
struct Grid {
    int cells = 9;
};
}  // namespace geo
