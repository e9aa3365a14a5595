// Running calls, and the threads that they share the interpreter with.
//
// While C++ holds no Python callable, a call keeps the GIL. Once it holds one, a thread of the library may need the GIL
// while a call waits for that thread. So calls then release the GIL, and take turns in its place.
#pragma once

#include "calls.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace bindline BINDLINE_HIDDEN {

struct Frame;

struct ThisThread {
    Frame *frame = nullptr;
    // The frame that has this thread's turn.
    Frame *turn = nullptr;
    // A callback is running, and has made no call that is still running.
    bool in_python = false;
    // The library started this thread.
    bool is_guest = false;
};

struct Threads {
    ThisThread &(*of_this_thread)() = []() -> ThisThread & {
        thread_local ThisThread own;
        return own;
    };
    // The Python callables and subclass objects that C++ holds.
    std::atomic<std::size_t> callbacks{0};
    // The threads of the library that are inside Python.
    std::atomic<std::size_t> guests{0};
    std::atomic<bool> exiting{false}, gone{false}, busy{false};
    std::thread::id exiting_thread;
    // The calls that are in C++ without the GIL. Guarded by the GIL.
    std::vector<Frame *> waiting;
    Object temporaries[8];
    std::size_t next_temporary = 0;

    std::mutex mutex;
    std::condition_variable turn_ended;
    // The last has the turn. Those before it wait for its thread.
    std::vector<Frame *> turns;
};

// Shared by all modules. Never destroyed, since the library's static destructors may still use it.
inline Threads *all_threads = made_once<Threads>();
inline Threads &threads() { return *all_threads; }

inline ThisThread &this_thread() {
    thread_local ThisThread *own = nullptr;
    return *(own ? own : own = &threads().of_this_thread());
}

// Python ends a thread that wants the GIL during its exit by unwinding it, which a `noexcept` frame turns into an abort.
template <class Wait> BINDLINE_NOINLINE auto or_sleep_at_exit(Wait wait) {
    struct Sleeper {
        bool unwinding = true;
        ~Sleeper() {
            while (unwinding) std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } sleeper;
    auto result = wait();
    sleeper.unwinding = false;
    return result;
}

BINDLINE_ONCE void restore_gil(PyThreadState *state) {
    or_sleep_at_exit([state] { return PyEval_RestoreThread(state), true; });
}

// What only some calls have.
struct Notes {
    // An exception that could not pass through the library waits here until the call returns.
    std::exception_ptr error;
    // Converted arguments that something will keep.
    std::vector<Object> retained;
    // What conversion made of an argument, with the argument's position.
    std::vector<std::pair<std::size_t, Object>> stand_ins;
    // Callables to run when C++ has returned.
    std::vector<Object> finishers;
};
inline const Notes &no_notes = *made_once<Notes>();

// One running call from Python, or one destructor. It is made and destroyed with the GIL.
struct Frame {
    static constexpr std::size_t loaded = ~std::size_t(0);

    BINDLINE_ALWAYS_INLINE Frame(const Scheduling &own, const Call *running) : scheduling(own), call(running) {
        if (threads().callbacks || threads().busy) take_turn();
    }
    Frame(const Frame &) = delete;
    BINDLINE_ALWAYS_INLINE ~Frame() {
        if (thread.turn == this) end_turn();
        thread.frame = outer;
        thread.in_python = was_in_python;
        if (notes) drop_notes();
    }

    const Notes &noted() const { return notes ? *notes : no_notes; }
    BINDLINE_NOINLINE Notes &more() { return *(notes ? notes : notes = new Notes); }
    BINDLINE_NOINLINE void drop_notes() { delete notes; }

    BINDLINE_NOINLINE void take_turn() {
        Threads &all = threads();
        if (thread.turn || all.exiting || scheduling.gil == GilUse::released) return;
        std::unique_lock lock(all.mutex);
        PyThreadState *state = all.turns.empty() ? nullptr : PyEval_SaveThread();
        while (!all.turns.empty() && !all.exiting && !(thread.is_guest && all.turns.back()->scheduling.waits)) {
            const Frame *ahead = all.turns.back();
            const bool stalled = all.turn_ended.wait_for(lock, std::chrono::milliseconds(100)) == std::cv_status::timeout;
            if (stalled && thread.is_guest && !all.turns.empty() && all.turns.back() == ahead) ahead->scheduling.waits = true;
        }
        all.turns.push_back(thread.turn = this);
        all.busy = true;
        lock.unlock();
        if (state) restore_gil(state);
    }

    BINDLINE_NOINLINE void end_turn() {
        Threads &all = threads();
        const std::lock_guard lock(all.mutex);
        all.turns.erase(std::remove(all.turns.begin(), all.turns.end(), this), all.turns.end());
        all.busy = !all.turns.empty();
        thread.turn = nullptr;
        all.turn_ended.notify_all();
    }

    const Scheduling &scheduling;
    const Call *const call;
    ThisThread &thread = this_thread();
    Frame *const outer = std::exchange(thread.frame, this);
    const bool was_in_python = std::exchange(thread.in_python, false);
    // The position of the argument that is being converted.
    std::size_t loading = 0;
    // The virtual method that Python called by name has been entered.
    bool dispatched = false;
    Notes *notes = nullptr;
    union {
        // For a constructor.
        Construction *construction;
        // For the frame around the call of a `std::function`.
        const void *stored;
    };
};

// The call whose arguments this thread is converting.
inline Frame *loading_frame() {
    const ThisThread &thread = this_thread();
    return thread.frame && !thread.in_python && thread.frame->loading != Frame::loaded ? thread.frame : nullptr;
}

BINDLINE_ONCE void stand_in(Handle made) {
    if (Frame *frame = loading_frame()) return void(frame->more().stand_ins.emplace_back(frame->loading, share(made)));
    // Any other conversion uses its value at once.
    threads().temporaries[threads().next_temporary++ % std::size(threads().temporaries)] = share(made);
}

// Collects the stand-ins of a conversion that is no part of a call.
struct Collecting : Frame {
    static inline const Scheduling unscheduled{GilUse::released};

    BINDLINE_NOINLINE Collecting() : Frame(unscheduled, nullptr) {}
    BINDLINE_NOINLINE ~Collecting() {}
    const Temporaries temporaries{};
};

// While it lives, C++ runs.
class Running {
public:
    BINDLINE_ALWAYS_INLINE Running(Frame &running, bool uses_python) : frame(running) {
        frame.loading = Frame::loaded;
        if (threads().callbacks > 0 || frame.scheduling.gil == GilUse::released) leave_python(uses_python);
    }
    Running(const Running &) = delete;
    BINDLINE_ALWAYS_INLINE ~Running() {
        if (state) return_to_python();
    }

private:
    BINDLINE_NOINLINE void leave_python(bool uses_python) {
        frame.take_turn();
        if (frame.scheduling.gil != GilUse::released && (uses_python || frame.scheduling.gil == GilUse::kept)) return;
        threads().waiting.push_back(&frame);
        state = PyEval_SaveThread();
    }

    BINDLINE_NOINLINE void return_to_python() {
        restore_gil(state);
        std::vector<Frame *> &waiting = threads().waiting;
        waiting.erase(std::remove(waiting.begin(), waiting.end(), &frame), waiting.end());
    }

    Frame &frame;
    PyThreadState *state = nullptr;
};

// Holds the GIL on any thread. It is false, and holds nothing, once Python's exit has shut this thread out.
class Gil {
public:
    BINDLINE_NOINLINE Gil() {
        Threads &all = threads();
        all.guests += is_guest;
        held = !all.gone && (!all.exiting || !is_guest || all.exiting_thread == std::this_thread::get_id());
        if (held) state = or_sleep_at_exit(PyGILState_Ensure);
    }
    Gil(const Gil &) = delete;
    BINDLINE_NOINLINE ~Gil() {
        if (held) PyGILState_Release(state);
        threads().guests -= is_guest;
    }
    explicit operator bool() const { return held; }

private:
    const bool is_guest = !this_thread().frame && !this_thread().is_guest;
    bool held;
    PyGILState_STATE state{};
};

// While it lives, Python runs on behalf of C++, and other threads may make calls. It needs the GIL.
class InPython {
public:
    BINDLINE_NOINLINE InPython() {
        if (before.turn) before.turn->end_turn();
        thread.in_python = true;
        thread.is_guest |= !thread.frame;
    }
    InPython(const InPython &) = delete;
    BINDLINE_NOINLINE ~InPython() {
        thread.in_python = before.in_python;
        thread.is_guest = before.is_guest;
        if (before.turn) before.turn->take_turn();
    }

private:
    ThisThread &thread = this_thread();
    const ThisThread before = thread;
};

// A Python object that C++ may copy and drop on any thread, even after Python's exit.
using Held = std::shared_ptr<PyObject>;

BINDLINE_ONCE Held hold(Handle object) {
    return Held(object.inc_ref().ptr(), [](PyObject *held) {
        const Gil gil;
        if (!gil) return;
        if (Py_REFCNT(held) > 1) return Py_DECREF(held);
        const InPython python;
        Py_DECREF(held);
    });
}

// A member of whatever lets C++ call Python.
struct CallsPython {
    CallsPython() { ++threads().callbacks; }
    CallsPython(const CallsPython &) : CallsPython() {}
    CallsPython &operator=(const CallsPython &) = default;
    ~CallsPython() { --threads().callbacks; }
};

// Lets the library's threads finish their callbacks before Python goes, and keeps them out from then on.
BINDLINE_ONCE void close_to_guests() {
    Threads &all = threads();
    all.exiting_thread = std::this_thread::get_id();
    all.exiting = true;
    PyThreadState *state = PyEval_SaveThread();
    for (int waited = 0; all.guests && waited < 2000; ++waited) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    PyEval_RestoreThread(state);
}

// The other threads do not exist in the child of a fork.
BINDLINE_ONCE void forget_other_threads() {
    Threads &all = threads();
    new (&all.mutex) std::mutex;
    new (&all.turn_ended) std::condition_variable;
    all.turns.clear();
    all.waiting.clear();
    all.guests = 0;
}
}  // namespace bindline
