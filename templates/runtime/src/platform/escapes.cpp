// Asks the unwinder about an exception, in the Itanium ABI.
#include "bindline/platform/escapes.hpp"

#include <cstdint>
#include <cstring>
#include <cxxabi.h>
#include <dlfcn.h>
#include <unistd.h>
// Some versions define a macro `interface`, and give the names a visibility of their own.
#include <unwind.h>

#ifdef __GLIBC__
#include <pthread.h>
#include <ucontext.h>
#endif

#ifndef __arm__
extern "C" _Unwind_Reason_Code __gxx_personality_v0(int, _Unwind_Action, std::uint64_t, _Unwind_Exception *,
                                                    _Unwind_Context *);
#endif

BINDLINE_BEGIN(platform)

#ifdef __arm__

Handler find_handler(const std::exception_ptr &, const void *limit) {
    return limit ? Handler::blocked : Handler::found;
}

#else

namespace {

// The search phase of unwinding, in which nothing is unwound yet.
struct HandlerSearch {
    // An `exception_ptr` points to the object, and the unwinder's header lies before that.
    _Unwind_Exception *header = nullptr;
    std::uintptr_t limit = 0;
    Handler result = Handler::none;

    bool stops_in(_Unwind_Context *context) const {
        return __gxx_personality_v0(1, _UA_SEARCH_PHASE, header->exception_class, header, context) ==
            _URC_HANDLER_FOUND;
    }

    // Where the last frame that stops the exception would go on. Zero if it would end the process.
    std::uintptr_t landing_pad() const { return reinterpret_cast<const std::uintptr_t *>(header)[-2]; }

    // clang writes `noexcept` into its tables as a `catch (...)`. A real one calls functions that may throw, so the
    // table has an entry for its own code. Only this module is known to be clang's work.
    bool is_pad_of_noexcept([[maybe_unused]] _Unwind_Context *context, [[maybe_unused]] std::uintptr_t pad) const {
#if defined(__clang__) && defined(__GLIBCXX__)
        static const char own_address = 0;
        Dl_info own{};
        Dl_info other{};
        if (!dladdr(&own_address, &own) || !dladdr(reinterpret_cast<void *>(pad), &other)) return false;
        if (own.dli_fbase != other.dli_fbase) return false;
        _Unwind_SetIP(context, pad + 1);
        return stops_in(context) && landing_pad() == 0;
#else
        return false;
#endif
    }

    // False once there is a result.
    bool goes_past(_Unwind_Context *context) {
        if (limit && _Unwind_GetCFA(context) > limit) {
            result = Handler::blocked;
        } else if (stops_in(context)) {
            const std::uintptr_t pad = landing_pad();
            result = pad && !is_pad_of_noexcept(context, pad) ? Handler::found : Handler::blocked;
        }
        return result == Handler::none;
    }
};

} // namespace

Handler find_handler(const std::exception_ptr &error, const void *limit) {
    HandlerSearch search;
    std::memcpy(static_cast<void *>(&search.header), static_cast<const void *>(&error), sizeof(void *));
    --search.header;
    search.limit = std::uintptr_t(limit);
    auto examine = [](_Unwind_Context *context, void *own) {
        return static_cast<HandlerSearch *>(own)->goes_past(context) ? _URC_NO_REASON : _URC_NORMAL_STOP;
    };
    _Unwind_Backtrace(examine, &search);
    return search.result;
}

#endif

void finish_catching(const std::exception_ptr &error) {
    if (std::current_exception() == error) abi::__cxa_end_catch();
}

void end_this_thread() {
#ifdef __GLIBC__
    // `pthread_exit` unwinds the stack that it is called on, and a new one has nothing on it.
    alignas(16) char stack[1 << 16];
    ucontext_t context{};
    getcontext(&context);
    context.uc_stack = {stack, 0, sizeof stack};
    makecontext(&context, [] { pthread_exit(nullptr); }, 0);
    setcontext(&context);
#endif
    for (;;) pause();
}

BINDLINE_END()
