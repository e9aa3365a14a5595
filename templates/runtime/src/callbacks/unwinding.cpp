// Throws a callback's exception into C++, and keeps that from ending the process.
#include "bindline/callbacks/unwinding.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/threads.hpp"

BINDLINE_BEGIN(callbacks)

namespace {

void abandon_call();

// No table shows every `noexcept`, so `std::terminate` is the last to learn that an exception could not pass.
struct Termination {
    std::terminate_handler usual = std::set_terminate(abandon_call);
};

Shared<Termination> termination("termination");

Thrown &last_thrown(ThisThread &thread) {
    // Dropping it takes the GIL for a moment, as dropping the library's own copy does.
    thread_local Thrown own;
    if (!thread.thrown) thread.thrown = &own;
    return thread.frame ? thread.frame->note().thrown : *thread.thrown;
}

bool is_on_its_way(const Thrown &thrown) {
    if (!thrown.error) return false;
    return std::current_exception() == thrown.error || std::uncaught_exceptions() > thrown.uncaught_before;
}

// The functions that are left behind do not destroy their local objects.
void abandon_call() {
    ThisThread &thread = this_thread();
    const bool has_way_out = !thread.frame || thread.frame->escape;
    if (!has_way_out || !is_on_its_way(last_thrown(thread))) return termination->usual();
    const std::exception_ptr &error = last_thrown(thread).error;
    finish_catching(error);
    if (const Gil gil; gil) postpone(error, Handle());
    if (!thread.frame) end_this_thread();
    jump_without_unwinding(thread.frame->escape->registers);
}

Handler handler_for(const std::exception_ptr &error) {
    const Frame *frame = this_thread().frame;
    const Catching catching = frame ? frame->scheduling.catching : Catching::anywhere;
    if (catching == Catching::nowhere) return Handler::blocked;
    return find_handler(error, catching == Catching::inside && frame->escape ? frame->escape->stack : nullptr);
}

[[noreturn]] void throw_watched(std::exception_ptr error) {
    static_cast<void>(*termination);
    raise_later_if_interruption(error);
    last_thrown(this_thread()) = {error, std::uncaught_exceptions()};
    std::rethrow_exception(std::move(error));
}

} // namespace

void throw_or_postpone(const std::exception_ptr &error, Handle context, bool may_throw) {
    if (may_throw && handler_for(error) == Handler::found) throw_watched(error);
    postpone(error, context);
}

void throw_to_cxx(const std::exception_ptr &error) {
    if (find_handler(error, nullptr) != Handler::none) throw_watched(error);
    // A thread of the library with no `catch`.
    postpone(error, Handle());
    PyEval_SaveThread();
    end_this_thread();
}

BINDLINE_END()
