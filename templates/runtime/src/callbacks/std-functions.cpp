// Keeps what a returned lambda may have captured.
#include "bindline/callbacks/std-functions.hpp"
#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(callbacks)

Object given_to_running_call() {
    const Frame &frame = *this_thread().frame;
    List all;
    for (std::size_t at = 0; at < frame.call->count; ++at) {
        mark_kept(frame.call->args[at]);
        all.append(frame.call->args[at]);
    }
    for (const StandIn &each : frame.noted().stand_ins) all.append(each.made);
    for (const Object &each : frame.noted().retained) all.append(each);
    return all;
}

BINDLINE_END()
