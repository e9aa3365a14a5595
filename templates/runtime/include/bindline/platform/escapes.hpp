// Whether C++ would catch an exception, and the way out when it ends the process instead.
#pragma once

#include "bindline/platform/system.hpp"

#include <csetjmp>
#include <exception>

BINDLINE_BEGIN(platform)

enum class Handler {
    // The thread has no `catch` for it.
    none,
    // It would reach a `noexcept` function, or the `limit`.
    blocked,
    // A `catch` would take it, as far as the compiler's tables tell.
    found
};

// Looks, without throwing, among the functions below `limit` on the stack. With no limit, among all.
Handler find_handler(const std::exception_ptr &error, const void *limit);

// Where a call from Python goes on when it is abandoned.
struct EscapePoint {
    std::jmp_buf registers;
    // The frame of the function that has set it.
    const void *stack = nullptr;
};

// For a handler of `std::terminate`: ends the `catch` that the compiler has begun for the exception, if any.
void finish_catching(const std::exception_ptr &error);

BINDLINE_END()
