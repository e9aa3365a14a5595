// Turns, the GIL, and Python's exit.
#include "bindline/core/threads.hpp"
#include "bindline/core/errors.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/platform/system.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

BINDLINE_BEGIN(core)

namespace {

// A thread of the library that waits this long for its turn is taken to be what the running call waits for.
constexpr std::chrono::milliseconds longest_stall(100);
// How long Python's exit waits for the callbacks that are running.
constexpr int exit_wait_in_milliseconds = 2000;

ThisThread &thread_in_this_module() {
    thread_local ThisThread own;
    return own;
}

struct AllThreads : Threads {
    AllThreads();

    // The first module's, so that all have the same.
    ThisThread &(*of_this_thread)() = thread_in_this_module;
    // The threads of the library that are inside Python.
    std::atomic<std::size_t> guests{0};
    std::atomic<bool> exiting{false};
    std::atomic<bool> gone{false};
    std::thread::id exiting_thread;

    // The calls that are in C++ without the GIL. The GIL guards these three.
    std::vector<Frame *> waiting;
    std::array<Object, 8> temporaries;
    std::size_t next_temporary = 0;

    std::mutex mutex;
    std::condition_variable turn_ended;
    // The last has the turn. Those before it wait for its thread. The mutex guards it.
    std::vector<Frame *> turns;
};

AllThreads &threads() { return *static_cast<AllThreads *>(all_threads); }

[[noreturn]] void sleep_for_good() {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
}

// Python ends a thread that wants the GIL during its exit by unwinding it, which a `noexcept` frame turns into an
// abort.
template <class Wait> BINDLINE_NOINLINE void or_sleep_at_exit(Wait wait) {
    struct Sleeper {
        bool unwinding = true;
        ~Sleeper() {
            if (unwinding) sleep_for_good();
        }
    } sleeper;
    wait();
    sleeper.unwinding = false;
}

void restore_gil(PyThreadState *state) {
    or_sleep_at_exit([state] { PyEval_RestoreThread(state); });
}

void remove_frame(std::vector<Frame *> &frames, const Frame *frame) {
    frames.erase(std::remove(frames.begin(), frames.end(), frame), frames.end());
}

// Lets the library's threads finish their callbacks before Python goes, and keeps them out from then on.
void close_to_guests() {
    AllThreads &all = threads();
    all.exiting_thread = std::this_thread::get_id();
    all.exiting = true;
    PyThreadState *state = PyEval_SaveThread();
    for (int waited = 0; all.guests && waited < exit_wait_in_milliseconds; ++waited)
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    PyEval_RestoreThread(state);
}

// The other threads do not exist in the child of a fork.
void forget_other_threads() {
    AllThreads &all = threads();
    new (&all.mutex) std::mutex;
    new (&all.turn_ended) std::condition_variable;
    all.turns.clear();
    all.waiting.clear();
    all.guests = 0;
}

AllThreads::AllThreads() {
    module_named("atexit").attr("register").call({native([] { close_to_guests(); })});
    // A capsule in the interpreter's own dictionary is freed after every module. `Py_AtExit` has room for only 32
    // callers.
    const Handle interpreter = PyInterpreterState_GetDict(PyInterpreterState_Get());
    interpreter.set_item(steal(PyLong_FromVoidPtr(this)), capsule_of(this, [](void *) { threads().gone = true; }));
    in_each_forked_child(forget_other_threads);
}

const Scheduling unscheduled{GilUse::released};

} // namespace

Threads *all_threads = nullptr;

void start_threads() { all_threads = &*Shared<AllThreads>("threads"); }

ThisThread &find_this_thread() {
    known_thread = &threads().of_this_thread();
    return *known_thread;
}

const Notes &Frame::noted() const {
    static const auto *const no_notes = new Notes;
    return notes ? *notes : *no_notes;
}

Notes &Frame::note() {
    if (!notes) notes = new Notes;
    return *notes;
}

void Frame::drop_notes() { delete notes; }

void Frame::take_turn() {
    AllThreads &all = threads();
    if (thread.turn || all.exiting || scheduling.gil == GilUse::released) return;
    std::unique_lock lock(all.mutex);
    PyThreadState *state = all.turns.empty() ? nullptr : PyEval_SaveThread();
    while (!all.turns.empty() && !all.exiting) {
        const Frame *ahead = all.turns.back();
        if (thread.is_guest && ahead->scheduling.waits) break;
        const bool timed_out = all.turn_ended.wait_for(lock, longest_stall) == std::cv_status::timeout;
        const bool is_still_ahead = !all.turns.empty() && all.turns.back() == ahead;
        if (timed_out && is_still_ahead && thread.is_guest) ahead->scheduling.waits = true;
    }
    thread.turn = this;
    all.turns.push_back(this);
    all.busy = true;
    lock.unlock();
    if (state) restore_gil(state);
}

void Frame::end_turn() {
    AllThreads &all = threads();
    const std::lock_guard lock(all.mutex);
    remove_frame(all.turns, this);
    all.busy = !all.turns.empty();
    thread.turn = nullptr;
    all.turn_ended.notify_all();
}

Frame *loading_frame() {
    const ThisThread &thread = this_thread();
    if (!thread.frame || thread.in_python) return nullptr;
    return thread.frame->loading == Frame::loaded ? nullptr : thread.frame;
}

Frame *latest_waiting_frame() { return threads().waiting.empty() ? nullptr : threads().waiting.back(); }

void stand_in(Handle made) {
    if (Frame *frame = loading_frame()) {
        frame->note().stand_ins.push_back({frame->loading, share(made)});
        return;
    }
    // Any other conversion uses its value at once.
    AllThreads &all = threads();
    all.temporaries[all.next_temporary++ % all.temporaries.size()] = share(made);
}

Collecting::Collecting() : Frame(unscheduled, nullptr) {}
Collecting::~Collecting() = default;

void Running::leave_python(bool uses_python) {
    frame.take_turn();
    const GilUse gil = frame.scheduling.gil;
    if (gil == GilUse::kept || (gil == GilUse::as_needed && uses_python)) return;
    threads().waiting.push_back(&frame);
    state = PyEval_SaveThread();
}

void Running::return_to_python() {
    restore_gil(state);
    remove_frame(threads().waiting, &frame);
}

Gil::Gil() : is_guest(!this_thread().frame && !this_thread().is_guest) {
    AllThreads &all = threads();
    if (is_guest) ++all.guests;
    const bool is_shut_out = all.exiting && is_guest && all.exiting_thread != std::this_thread::get_id();
    held = !all.gone && !is_shut_out;
    if (held) or_sleep_at_exit([this] { state = PyGILState_Ensure(); });
}

Gil::~Gil() {
    if (held) PyGILState_Release(state);
    if (is_guest) --threads().guests;
}

InPython::InPython() : thread(this_thread()), before(thread) {
    if (before.turn) before.turn->end_turn();
    thread.in_python = true;
    if (!thread.frame) thread.is_guest = true;
}

InPython::~InPython() {
    thread.in_python = before.in_python;
    thread.is_guest = before.is_guest;
    if (before.turn) before.turn->take_turn();
}

Held hold(Handle object) {
    auto let_go = [](PyObject *held) {
        const Gil gil;
        if (!gil) return;
        if (Py_REFCNT(held) > 1) {
            Py_DECREF(held);
            return;
        }
        // The last reference may run any Python code.
        const InPython python;
        Py_DECREF(held);
    };
    return {object.inc_ref().ptr(), let_go};
}

Object call_or_sleep_at_exit(Handle function, const Tuple &arguments) {
    PyObject *result = nullptr;
    or_sleep_at_exit([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
    return steal(result);
}

void stop_after_exit() {
    if (threads().exiting_thread != std::this_thread::get_id()) sleep_for_good();
    throw std::runtime_error("a Python callback was called after Python had exited");
}

BINDLINE_END()
