// Frames, the GIL, and Python's exit.
#include "bindline/core/threads.hpp"
#include "bindline/core/errors.hpp"
#include "bindline/core/library.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/platform/system.hpp"

#include <cerrno>
#include <algorithm>
#include <array>
#include <chrono>
#include <thread>

BINDLINE_BEGIN(core)

namespace {

// Of the exceptions that follow the first one in a call.
constexpr int most_printed = 10;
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
    forget_other_turns();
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

// Whether it asks the program to stop, as KeyboardInterrupt does.
bool is_interruption(const std::exception_ptr &error) {
    try {
        std::rethrow_exception(error);
    } catch (const PythonError &own) {
        return !PyErr_GivenExceptionMatches(own.value().ptr(), PyExc_Exception);
    } catch (...) {
        return false;
    }
}

std::string message_of_error(const std::exception_ptr &error) {
    try {
        std::rethrow_exception(error);
    } catch (const std::exception &own) {
        return own.what();
    } catch (...) {
        return "";
    }
}

// A destructor cannot raise, so Ctrl-C is left for the next line of Python.
void put_interruption_off() {
    if (!PyErr_ExceptionMatches(PyExc_KeyboardInterrupt)) return PyErr_WriteUnraisable(nullptr);
    PyErr_Clear();
    PyErr_SetInterrupt();
}

const Scheduling unscheduled{GilUse::released};

} // namespace

Threads *all_threads = nullptr;

void start_threads() {
    all_threads = &*Shared<AllThreads>("threads");
    start_turns();
}

void restore_gil(PyThreadState *state) {
    or_sleep_at_exit([state] { PyEval_RestoreThread(state); });
}

bool is_exiting() { return threads().exiting; }

ThisThread &find_this_thread() {
    known_thread = &threads().of_this_thread();
    known_thread->own_errno = &errno;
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

void Frame::start_turn() {
    if (take_turn(*this)) return;
    if (!call) {
        is_interrupted = true;
        put_interruption_off();
        return;
    }
    // No destructor runs for a constructor that throws.
    thread.frame = outer;
    thread.in_python = was_in_python;
    throw_python_error();
}

void Frame::return_to_python() {
    restore_gil(std::exchange(released, nullptr));
    remove_frame(threads().waiting, this);
}

Frame *loading_frame() {
    const ThisThread &thread = this_thread();
    if (!thread.frame || thread.in_python) return nullptr;
    return thread.frame->loading == Frame::loaded ? nullptr : thread.frame;
}

Frame *latest_waiting_frame() { return threads().waiting.empty() ? nullptr : threads().waiting.back(); }

void postpone(const std::exception_ptr &error, Handle context) {
    Frame *frame = this_thread().frame ? this_thread().frame : latest_waiting_frame();
    if (!frame) return print_error(error, context);
    // The first is the likely cause of any that follow it.
    std::exception_ptr &noted = frame->note().error;
    if (!noted || (is_interruption(error) && !is_interruption(noted))) noted = error;
    // A comparison that fails may be asked a million times more.
    else if (message_of_error(error) != message_of_error(noted) && frame->note().printed++ < most_printed)
        print_error(error, context);
}

void raise_later_if_interruption(const std::exception_ptr &error) {
    if (is_interruption(error)) postpone(error, Handle());
}

SharedGroup group_for_callable() {
    Frame *frame = loading_frame();
    // A callable may be the result of another callback, or go into an object that is converted for the call.
    while (frame && !frame->call) frame = frame->outer;
    if (!frame) return {};
    Notes &notes = frame->note();
    if (!notes.group) notes.group = new_group();
    notes.is_given_callback = true;
    return notes.group;
}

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
    const Scheduling &scheduling = frame.scheduling;
    const bool has_callbacks = all_threads->callbacks > 0;
    if (has_callbacks && frame.call) {
        if (!take_turn(frame)) throw_python_error();
        join_arguments(frame);
    }
    if (all_threads->enter_cxx) all_threads->enter_cxx(frame.call, false);
    const bool may_release = scheduling.gil == GilUse::synchronized ||
        (scheduling.gil == GilUse::as_needed && has_callbacks && !scheduling.is_on_field);
    if (scheduling.gil != GilUse::released && (uses_python || !may_release)) return;
    threads().waiting.push_back(&frame);
    frame.released = PyEval_SaveThread();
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

InPython::InPython(SharedGroup group) : thread(this_thread()), before(thread), own_group(std::move(group)) {
    thread.saved_errno = errno;
    if (before.turn) end_turn(*before.turn);
    thread.in_python = true;
    if (thread.frame || thread.is_guest) return;
    thread.is_guest = true;
    thread.group = &own_group;
    note_guest(thread);
}

InPython::~InPython() {
    const PendingError pending;
    // C++ cannot be left half way, so after Ctrl-C it goes on without its turn.
    if (before.turn && !take_turn(*before.turn)) postpone(std::make_exception_ptr(PythonError()), Handle());
    if (all_threads->subjects > 0) all_threads->enter_cxx(thread.frame ? thread.frame->call : nullptr, true);
    if (thread.is_guest && !before.is_guest) forget_guest(thread);
    thread.in_python = before.in_python;
    thread.is_guest = before.is_guest;
    thread.group = before.group;
    errno = thread.saved_errno;
}

Held hold(Handle object) {
    // The count falls only when this deleter is gone, which is after it has had the GIL.
    auto let_go = [counted = CallsPython()](PyObject *held) {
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
