// What a function's table of handlers says of an exception. g++ and clang write the same table on every system.
#pragma once

#include "bindline/platform/bases.hpp"
#include "bindline/platform/escapes.hpp"

BINDLINE_BEGIN(platform)

// A call that is under way.
struct ActiveCall {
    // The "language-specific data" of the calling function.
    const void *table;
    std::uintptr_t function;
    // It lies inside the call's instruction.
    std::uintptr_t address;
    bool is_work_of_clang;
};

// `Handler::none` if the exception would leave that function.
Handler handler_in(const ActiveCall &call, Subobject thrown);

BINDLINE_END()
