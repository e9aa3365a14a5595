// Where an exception from a callback goes.
#pragma once

#include "functions.hpp"

#include <exception>

#include <unwind.h>

#ifndef __arm__
extern "C" _Unwind_Reason_Code __gxx_personality_v0(int, _Unwind_Action, std::uint64_t, _Unwind_Exception *, _Unwind_Context *);
#endif

namespace bindline __attribute__((visibility("hidden"))) {

// Where unwinding would go on if `error` were thrown here. Null if that would end the process.
//
// This is the search phase of the Itanium ABI, in which nothing is unwound yet. An `exception_ptr` points to the object,
// the unwinder's header lies before that, and the search leaves the landing pad two words before the header.
inline const unsigned char *landing_pad([[maybe_unused]] const std::exception_ptr &error) {
#ifdef __arm__
    return reinterpret_cast<const unsigned char *>(&error);
#else
    struct Search {
        _Unwind_Exception *header;
        const unsigned char *found;
    } search{};
    std::memcpy(&search.header, static_cast<const void *>(&error), sizeof search.header);
    --search.header;
    auto examine = [](_Unwind_Context *context, void *state) {
        Search &own = *static_cast<Search *>(state);
        if (__gxx_personality_v0(1, _UA_SEARCH_PHASE, own.header->exception_class, own.header, context) != _URC_HANDLER_FOUND) return _URC_NO_REASON;
        own.found = reinterpret_cast<const unsigned char *const *>(own.header)[-2];
        return _URC_NORMAL_STOP;
    };
    _Unwind_Backtrace(examine, &search);
    return search.found;
#endif
}

// The function that a landing pad starts by calling, or null.
inline const unsigned char *first_callee([[maybe_unused]] const unsigned char *code) {
#ifdef __x86_64__
    // `mov %rax, %rdi`, then a relative `call`.
    if (!code || std::memcmp(code, "\x48\x89\xc7\xe8", 4) != 0) return nullptr;
    std::int32_t distance;
    std::memcpy(&distance, code + 4, sizeof distance);
    return code + 8 + distance;
#else
    return nullptr;
#endif
}

// clang compiles `noexcept` as a `catch (...)` that calls one helper, which this function's own landing pad names.
__attribute__((noinline)) inline const unsigned char *terminating_helper(const std::exception_ptr &error) noexcept {
    auto *volatile may_throw = landing_pad;
    return first_callee(may_throw(error));
}

// False on a thread with no `catch`, and below a destructor or any other `noexcept` function.
inline bool would_be_caught(const std::exception_ptr &error) {
    const unsigned char *pad = landing_pad(error), *callee = first_callee(pad);
    return pad && !(callee && callee == terminating_helper(error));
}

// Leaves an exception for the running call to raise. On a thread of the library, that is the latest call from Python.
inline void postpone(std::exception_ptr error, Handle context) {
    const std::vector<Frame *> &waiting = threads().waiting;
    Frame *frame = this_thread().frame;
    if (!frame && !waiting.empty()) frame = waiting.back();
    if (frame && !frame->error) frame->error = std::move(error);
    else print_error(std::move(error), context);
}

// A base of a C++ exception that stands for a Python one, which is what Python gets back.
struct RaisedInPython {
    Held error;
};

// Each throws the library's own exception if the Python one stands for that. Derived classes come after their bases.
inline std::vector<void (*)(Handle)> &throwers() {
    static auto *const instance = new std::vector<void (*)(Handle)>;
    return *instance;
}

// The exception that is being handled, as C++ should see it.
inline std::exception_ptr exception_for_cxx() {
    try {
        throw;
    } catch (const py::error_already_set &error) {
        if (error.trace()) PyException_SetTraceback(error.value().ptr(), error.trace().ptr());
        try {
            std::for_each(throwers().rbegin(), throwers().rend(), [&](auto *thrower) { thrower(error.value()); });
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

// Throws what `body` throws if C++ can take that. If not, the exception is postponed and the result is zero.
template <class R, class Body> R guarded(Handle context, bool may_throw, Body &&body) {
    std::exception_ptr error;
    try {
        return body();
    } catch (...) {
        error = exception_for_cxx();
    }
    if constexpr (has_zero<R>) {
        if (!may_throw || !would_be_caught(error)) return postpone(std::move(error), context), R();
    }
    std::rethrow_exception(error);
}
}  // namespace bindline
