// The queue of turns.
#include "bindline/core/turns.hpp"
#include "bindline/core/casters.hpp"
#include "bindline/core/errors.hpp"
#include "bindline/core/library.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/threads.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>

BINDLINE_BEGIN(core)

namespace {

// How often a wait looks for signals, and when it says what it waits for. Neither changes what runs beside what.
constexpr std::chrono::milliseconds signal_interval(50);
constexpr std::chrono::seconds long_wait(5);

// A call that has its turn, or waits for it.
struct Turn {
    const Frame *frame;
    // The wrappers of other binding libraries look different, so these are noted by the call's own module.
    std::vector<const PyObject *> roots;
    // For the use of a field: no call reaches its object without being given that.
    bool is_private = false;
    // It is made by a callback on a thread of the library.
    bool is_guest = false;
    bool is_running = false;
    // It waits, and meanwhile looks for signals, whose handlers may take any time.
    bool is_in_handler = false;

    bool is_on_field() const { return frame->scheduling.is_on_field; }

    bool shares_object_with(const Turn &other) const {
        return std::find_first_of(roots.begin(), roots.end(), other.roots.begin(), other.roots.end()) != roots.end();
    }
};

// The GIL guards the turns. The mutex is only for sleeping without that.
struct Turns {
    // Oldest first.
    std::vector<Turn> all;
    // The threads of the library that are in a callback.
    std::vector<const ThisThread *> guests;
    std::size_t sleepers = 0;

    std::mutex mutex;
    std::condition_variable changed;
    std::size_t changes = 0;

    std::vector<Turn>::iterator find(const Frame &frame) {
        return std::find_if(all.begin(), all.end(), [&](const Turn &each) { return each.frame == &frame; });
    }

    void wake_sleepers() {
        if (sleepers == 0) return;
        const std::lock_guard lock(mutex);
        ++changes;
        changed.notify_all();
    }

    void sleep() {
        ++sleepers;
        std::unique_lock lock(mutex);
        const std::size_t seen = changes;
        PyThreadState *state = PyEval_SaveThread();
        changed.wait_for(lock, signal_interval, [&] { return changes != seen; });
        lock.unlock();
        restore_gil(state);
        --sleepers;
    }
};

Shared<Turns> turns("turns");

Turn turn_of(const Frame &frame) {
    Turn made{&frame, {}};
    made.is_guest = frame.thread.is_guest;
    for (std::size_t at = 0; frame.call && at < frame.call->count; ++at) {
        if (!is_wrapper(frame.call->args[at])) continue;
        const Handle root = library->wrappers->root_of(frame.call->args[at]);
        made.roots.push_back(root.ptr());
        if (at == 0 && made.is_on_field()) made.is_private = library->wrappers->is_private(root);
    }
    return made;
}

// Whether the running call may be waiting for the callback that a thread of the library is in.
bool may_wait_for(const Turn &running, const ThisThread &guest) {
    const ThisThread &own = running.frame->thread;
    const Notes &notes = running.frame->noted();
    if (&own == &guest || !guest.group || !is_same_group(*guest.group, notes.group)) return false;
    // Two workers that call methods of the object which they were called for do not wait for each other.
    const bool is_sibling = running.is_guest && is_same_group(*own.group, *guest.group);
    return !is_sibling || notes.is_given_callback;
}

bool may_wait_for_any(const Turn &running) {
    return std::any_of(turns->guests.begin(), turns->guests.end(),
                       [&](const ThisThread *each) { return may_wait_for(running, *each); });
}

bool is_same_function_on_no_object(const Turn &one, const Turn &other) {
    return one.roots.empty() && one.frame->call && &one.frame->scheduling == &other.frame->scheduling;
}

bool may_touch_same_object(const Turn &one, const Turn &other) {
    const bool is_apart = (one.is_on_field() && one.is_private) || (other.is_on_field() && other.is_private);
    return !is_apart || one.shares_object_with(other);
}

bool must_wait_for_running(const Turn &own, const Turn &other) {
    // A signal's handler may make a call while its thread waits.
    if (!other.is_running || &own.frame->thread == &other.frame->thread) return false;
    // A destructor may join any thread, and nothing else has its object.
    if (own.is_guest && (!other.frame->call || may_wait_for(other, own.frame->thread))) return false;
    // That callback may in turn wait for this thread.
    if (may_wait_for_any(other)) return own.shares_object_with(other);
    if (own.is_guest && !other.is_guest)
        return own.shares_object_with(other) || is_same_function_on_no_object(own, other);
    return may_touch_same_object(own, other);
}

// Null if there is none.
const Frame *running_frame_ahead_of(const Turn &own) {
    for (const Turn &each : turns->all) {
        if (must_wait_for_running(own, each)) return each.frame;
    }
    return nullptr;
}

// Null if nothing is in the frame's way.
const Frame *frame_ahead_of(const Frame &frame) {
    const auto own = turns->find(frame);
    if (const Frame *running = running_frame_ahead_of(*own)) return running;
    // An older call that has only to wake up goes first.
    for (auto each = turns->all.begin(); each != own; ++each) {
        const bool is_other_thread = &each->frame->thread != &frame.thread;
        if (!each->is_running && is_other_thread && !each->is_in_handler && !running_frame_ahead_of(*each))
            return each->frame;
    }
    return nullptr;
}

std::string label_of(const Frame &frame) {
    if (!frame.call) return "a destructor";
    const Callee &callee = frame.call->callee;
    if (callee.scope) return formatted("{}()", qualified_name(callee.scope, callee.name));
    return callee.is_on_field ? "the use of a field" : "a call";
}

void report_wait(const Frame &frame, const Frame &ahead) {
    const std::string running = label_of(ahead);
    PySys_FormatStderr(
        "bindline: %s waits for %s, which another thread is running. If they are safe side by side, give "
        "their class the rule `synchronized: true`, or give the rule `release_gil: true` to %s.\n",
        label_of(frame).c_str(), running.c_str(), running.c_str());
}

bool wait_for_turn(const Frame &frame) {
    const auto start = std::chrono::steady_clock::now();
    bool has_reported = false;
    for (const Frame *ahead = frame_ahead_of(frame); ahead && !is_exiting(); ahead = frame_ahead_of(frame)) {
        if (!has_reported && std::chrono::steady_clock::now() - start > long_wait) {
            has_reported = true;
            report_wait(frame, *ahead);
            continue;
        }
        turns->sleep();
        turns->find(frame)->is_in_handler = true;
        if (PyErr_CheckSignals() != 0) return false;
        turns->find(frame)->is_in_handler = false;
    }
    return true;
}

} // namespace

bool take_turn(Frame &frame) {
    if (frame.thread.turn || !frame.scheduling.takes_turns() || is_exiting()) return true;
    turns->all.push_back(turn_of(frame));
    all_threads->busy = true;
    if (turns->all.size() > 1 && !wait_for_turn(frame)) {
        end_turn(frame);
        return false;
    }
    turns->find(frame)->is_running = true;
    frame.thread.turn = &frame;
    turns->wake_sleepers();
    return true;
}

void end_turn(Frame &frame) {
    if (const auto own = turns->find(frame); own != turns->all.end()) turns->all.erase(own);
    all_threads->busy = !turns->all.empty();
    frame.thread.turn = nullptr;
    turns->wake_sleepers();
}

void note_guest(const ThisThread &thread) {
    turns->guests.push_back(&thread);
    turns->wake_sleepers();
}

void forget_guest(const ThisThread &thread) {
    std::vector<const ThisThread *> &all = turns->guests;
    all.erase(std::remove(all.begin(), all.end(), &thread), all.end());
}

void join_arguments(Frame &frame) {
    const Call &call = *frame.call;
    for (std::size_t at = 0; at < call.count; ++at) {
        const SharedGroup own = is_wrapper(call.args[at]) ? library->wrappers->group_of(call.args[at]) : nullptr;
        if (!own) continue;
        join_groups(frame.note().group, own);
        if (at > 0 || call.callee.role == Role::function) frame.note().is_given_callback = true;
    }
    if (!frame.noted().group) return;
    for (std::size_t at = 0; at < call.count; ++at) {
        // C does not say which of its handles a function changes.
        const bool may_change = call.callee.role == Role::function || (at == 0 && call.is_constructor()) ||
            has_position(call.callee.written, at);
        if (may_change && is_wrapper(call.args[at]))
            library->wrappers->add_to_group(call.args[at], frame.noted().group);
    }
    turns->wake_sleepers();
}

void start_turns() { static_cast<void>(*turns); }

void forget_other_turns() {
    new (&turns->mutex) std::mutex;
    new (&turns->changed) std::condition_variable;
    turns->all.clear();
    turns->guests.clear();
    turns->sleepers = 0;
    all_threads->busy = false;
}

BINDLINE_END()
