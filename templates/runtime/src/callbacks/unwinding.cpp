// Finds the call that an exception waits for.
#include "bindline/callbacks/unwinding.hpp"
#include "bindline/platform/system.hpp"

BINDLINE_BEGIN(callbacks)

void throw_or_postpone(const std::exception_ptr &error, Handle context, bool may_throw) {
    if (may_throw && would_be_caught(error)) std::rethrow_exception(error);
    Frame *frame = this_thread().frame ? this_thread().frame : latest_waiting_frame();
    if (frame && !frame->noted().error) frame->note().error = error;
    else print_error(error, context);
}

BINDLINE_END()
