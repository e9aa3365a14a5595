// Walks the stack in search of a handler.
#include "bindline/platform/escapes.hpp"
#include "bindline/platform/handler-tables.hpp"
#include "bindline/platform/system.hpp"

#include <cstring>
#include <cxxabi.h>

BINDLINE_BEGIN(platform)

namespace {

// Only this module's compiler is known.
bool is_work_of_clang([[maybe_unused]] std::uintptr_t code) {
#ifdef __clang__
    static const char own = 0;
    return image_of(reinterpret_cast<const void *>(code)) == image_of(&own);
#else
    return false;
#endif
}

// The search phase of unwinding, in which nothing is unwound yet.
class HandlerSearch final : public CallVisitor {
public:
    HandlerSearch(const std::exception_ptr &error, const void *end) : limit(std::uintptr_t(end)) {
        // An `exception_ptr` is the address of the object.
        std::memcpy(static_cast<void *>(&thrown.address), static_cast<const void *>(&error), sizeof(void *));
        try {
            std::rethrow_exception(error);
        } catch (...) {
            thrown.type = abi::__cxa_current_exception_type();
        }
    }

    bool goes_past(const StackFrame &frame) override {
        if (limit && frame.stack > limit) result = Handler::blocked;
        else if (frame.table)
            result = handler_in({frame.table, frame.function, frame.call, is_work_of_clang(frame.function)}, thrown);
        return result == Handler::none;
    }

    Handler result = Handler::none;

private:
    Subobject thrown{};
    std::uintptr_t limit;
};

} // namespace

Handler find_handler(const std::exception_ptr &error, const void *limit) {
    HandlerSearch search(error, limit);
    if (visit_callers(search)) return search.result;
    return limit ? Handler::blocked : Handler::found;
}

void finish_catching(const std::exception_ptr &error) {
    if (std::current_exception() == error) abi::__cxa_end_catch();
}

BINDLINE_END()
