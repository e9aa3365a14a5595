// Running calls, and the threads that they share the interpreter with.
//
// While C++ holds no Python callable, a call keeps the GIL. Once it holds one, a thread of the library may need the GIL
// while a call waits for that thread. So calls then release the GIL, and take turns in its place (turns.hpp).
#pragma once

#include "bindline/core/turns.hpp"
#include "bindline/platform/escapes.hpp"

#include <atomic>
#include <memory>

BINDLINE_BEGIN(core)

struct ThisThread {
    Frame *frame = nullptr;
    // The frame that has this thread's turn.
    Frame *turn = nullptr;
    // A callback is running, and has made no call that is still running.
    bool in_python = false;
    // The library started this thread.
    bool is_guest = false;
    // On such a thread: that of the callback which the library has called. It may be null.
    const SharedGroup *group = nullptr;
    // On such a thread, outside of any call.
    Thrown *thrown = nullptr;
    // Python changes `errno` between calls, so C's value waits here.
    int saved_errno = 0;
    int *own_errno = nullptr;
};

// What every call reads of the state that all modules share.
struct Threads {
    // The Python callables and subclass objects that C++ holds.
    std::atomic<std::size_t> callbacks{0};
    // Some call has a turn.
    bool busy = false;
    // What the call watchers look after, all together.
    std::size_t subjects = 0;
    std::size_t calls_started = 0;
    // Runs those watchers and a binding's steps before C++ starts, or with `resumes` before it goes on after a
    // callback. The call is null for a destructor, and on a thread of the library.
    void (*enter_cxx)(const Call *call, bool resumes) = nullptr;
};

extern Threads *all_threads;
inline thread_local ThisThread *known_thread = nullptr;

// Joins the other modules' threads. It runs before anything else of this header is used.
void start_threads();
ThisThread &find_this_thread();
inline ThisThread &this_thread() { return known_thread ? *known_thread : find_this_thread(); }

// One running call from Python, or one destructor. It is made and destroyed with the GIL.
class Frame {
public:
    // The value of `loading` once C++ runs.
    static constexpr std::size_t loaded = ~std::size_t(0);

    BINDLINE_ALWAYS_INLINE Frame(const Scheduling &own, const Call *running) : scheduling(own), call(running) {
        if (all_threads->callbacks || all_threads->busy) start_turn();
    }
    Frame(const Frame &) = delete;
    BINDLINE_ALWAYS_INLINE ~Frame() {
        if (thread.turn == this) end_turn(*this);
        thread.frame = outer;
        thread.in_python = was_in_python;
        if (notes) drop_notes();
    }

    bool has_notes() const { return notes != nullptr; }
    const Notes &noted() const;
    Notes &note();

    // Takes the GIL back, if `Running` has released it.
    void return_to_python();

    const Scheduling &scheduling;
    // Null for a destructor.
    const Call *const call;
    ThisThread &thread = this_thread();
    Frame *const outer = std::exchange(thread.frame, this);
    // The position of the argument that is being converted.
    std::size_t loading = 0;
    // The virtual method that Python called by name has been entered.
    bool dispatched = false;
    // What the function needs besides its arguments: a `Construction`, or a `std::function`.
    void *subject = nullptr;
    // Ctrl-C has ended a destructor's wait for its turn, so the destructor must not run.
    bool is_interrupted = false;
    // While C++ runs without the GIL.
    PyThreadState *released = nullptr;
    // Null unless the call may reach a callback.
    EscapePoint *escape = nullptr;

private:
    void start_turn();
    void drop_notes();

    const bool was_in_python = std::exchange(thread.in_python, false);
    Notes *notes = nullptr;
};

// The call whose arguments this thread is converting, or null.
Frame *loading_frame();

// The latest call that is in C++ without the GIL, on any thread. Null if there is none.
Frame *latest_waiting_frame();

// Has the running call raise the error when it returns. On a thread of the library, that is the latest call from
// Python. With no such call it is printed.
void postpone(const std::exception_ptr &error, Handle context);

// The library may catch an exception that is thrown to it. KeyboardInterrupt and its like are raised all the same.
void raise_later_if_interruption(const std::exception_ptr &error);

// The group of the call that is converting a callable, which joins that. Null outside of a call.
SharedGroup group_for_callable();

// Keeps an object that conversion has made from the argument which is being loaded, until the call returns.
void stand_in(Handle made);

// Collects the stand-ins of a conversion that is no part of a call.
class Collecting : public Frame {
public:
    Collecting();
    ~Collecting();
};

// While it lives, C++ runs. With `uses_python`, that needs the GIL.
class Running {
public:
    BINDLINE_ALWAYS_INLINE Running(Frame &running, bool uses_python) : frame(running) {
        frame.loading = Frame::loaded;
        if (all_threads->callbacks > 0 || all_threads->subjects > 0 || frame.scheduling.prepares)
            leave_python(uses_python);
        *frame.thread.own_errno = frame.thread.saved_errno;
    }
    Running(const Running &) = delete;
    BINDLINE_ALWAYS_INLINE ~Running() {
        frame.thread.saved_errno = *frame.thread.own_errno;
        if (frame.released) frame.return_to_python();
    }

private:
    void leave_python(bool uses_python);

    Frame &frame;
};

// Holds the GIL on any thread. It is false, and holds nothing, once Python's exit has shut this thread out.
class Gil {
public:
    Gil();
    Gil(const Gil &) = delete;
    ~Gil();
    explicit operator bool() const { return held; }

private:
    bool is_guest;
    bool held = false;
    PyGILState_STATE state{};
};

// While it lives, Python runs on behalf of C++, and other threads may make calls. It needs the GIL.
class InPython {
public:
    // `group` is that of the callback, if it has one.
    explicit InPython(SharedGroup group = {});
    InPython(const InPython &) = delete;
    ~InPython();

private:
    ThisThread &thread;
    const ThisThread before;
    const SharedGroup own_group;
};

// A Python object that C++ may copy and drop on any thread, even after Python's exit. It counts as a callback, since
// the last copy needs the GIL.
using Held = std::shared_ptr<PyObject>;
Held hold(Handle object);

// A member of whatever lets C++ call Python.
struct CallsPython {
    CallsPython() { ++all_threads->callbacks; }
    CallsPython(const CallsPython &) : CallsPython() {}
    CallsPython &operator=(const CallsPython &) = default;
    ~CallsPython() { --all_threads->callbacks; }
};

// Takes the GIL back on any thread. If Python exits meanwhile, the thread sleeps for good.
void restore_gil(PyThreadState *state);
bool is_exiting();

// Calls Python on any thread. If Python exits meanwhile, the thread sleeps for good.
Object call_or_sleep_at_exit(Handle function, const Tuple &arguments);

// For a callback that Python's exit keeps from running, and that has no result to give in its place.
[[noreturn]] void stop_after_exit();

BINDLINE_END()
