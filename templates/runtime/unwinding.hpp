// Where an exception from a callback goes.
#pragma once

#include "functions.hpp"

namespace bindline BINDLINE_HIDDEN {

// Leaves an exception for the running call to raise. On a thread of the library, that is the latest call from Python.
BINDLINE_ONCE void postpone(std::exception_ptr error, Handle context) {
    const std::vector<Frame *> &waiting = threads().waiting;
    Frame *frame = this_thread().frame;
    if (!frame && !waiting.empty()) frame = waiting.back();
    if (frame && !frame->noted().error) frame->more().error = std::move(error);
    else print_error(std::move(error), context);
}

// A base of a C++ exception that stands for a Python one, which is what Python gets back.
struct RaisedInPython {
    Held error;
};

// The exception that is being handled, as C++ should see it.
BINDLINE_ONCE std::exception_ptr exception_for_cxx() {
    try {
        throw;
    } catch (const PythonError &error) {
        const Handle value = raised_object(error);
        try {
            std::for_each(registry().throwers.rbegin(), registry().throwers.rend(), [&](auto *thrower) { thrower(value); });
        } catch (const RaisedInPython &) {
            return std::current_exception();
        }
    } catch (...) {
    }
    return std::current_exception();
}

template <class R> constexpr bool has_zero = std::is_void_v<R> || std::is_default_constructible_v<R>;

// The result of a callback that Python's exit keeps from running.
template <class R> R after_exit() {
    if constexpr (has_zero<R>) return R();
    else {
        if (threads().exiting_thread == std::this_thread::get_id()) throw std::runtime_error("a Python callback was called after Python had exited");
        for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
    }
}

BINDLINE_ONCE void throw_or_postpone(const std::exception_ptr &error, Handle context, bool may_throw) {
    if (may_throw && would_be_caught(error)) std::rethrow_exception(error);
    postpone(error, context);
}

// Throws what `body` throws if C++ can take that. If not, the exception is postponed and the result is zero.
template <class R, class Body> R guarded(Handle context, bool may_throw, Body &&body) {
    std::exception_ptr error;
    try {
        return body();
    } catch (...) {
        error = exception_for_cxx();
    }
    if constexpr (has_zero<R>) return throw_or_postpone(error, context, may_throw), R();
    else std::rethrow_exception(error);
}
}  // namespace bindline
