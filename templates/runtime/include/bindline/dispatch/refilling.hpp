// Gives an argument the changed value that a call returns for it.
#pragma once

#include "bindline/dispatch/extras.hpp"

BINDLINE_BEGIN(dispatch)

// One kind of argument that can be changed in place.
struct Refill {
    bool (*applies)(Handle given);
    void (*fill)(Handle given, Handle content, const char *name);
};

// The value for the argument at `given` is an item of the result, or with -1 all of that.
Extra refilling(std::size_t given, std::ptrdiff_t item, Refill refill);

BINDLINE_END()
