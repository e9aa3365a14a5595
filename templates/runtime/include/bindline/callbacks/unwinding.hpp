// Where an exception from a callback goes.
#pragma once

#include "bindline/core/errors.hpp"
#include "bindline/core/raised.hpp"

BINDLINE_BEGIN(callbacks)

// Throws the exception if that is allowed and C++ would catch it. If not, it is postponed.
void throw_or_postpone(const std::exception_ptr &error, Handle context, bool may_throw);
// For a callback that has no result to give in its place. If C++ cannot take the exception, the call is abandoned.
[[noreturn]] void throw_to_cxx(const std::exception_ptr &error);

template <class R> constexpr bool has_zero = std::is_void_v<R> || std::is_default_constructible_v<R>;

// The result of a callback that Python's exit keeps from running.
template <class R> R after_exit() {
    if constexpr (has_zero<R>) return R();
    else stop_after_exit();
}

// Throws what `body` throws if C++ can take that. If not, the exception is postponed and the result is zero.
template <class R, class Body>
R guarded([[maybe_unused]] Handle context, [[maybe_unused]] bool may_throw, Body &&body) {
    std::exception_ptr error;
    try {
        return body();
    } catch (...) {
        error = exception_for_cxx();
    }
    if constexpr (has_zero<R>) {
        throw_or_postpone(error, context, may_throw);
        return R();
    } else {
        throw_to_cxx(error);
    }
}

BINDLINE_END()
