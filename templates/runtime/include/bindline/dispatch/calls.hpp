// Picks an overload and runs it. Each overload is tried with exact types first, and then with conversions, the cheapest
// first.
#pragma once

#include "bindline/dispatch/bindings.hpp"

BINDLINE_BEGIN(dispatch)

// What Python gets for a call of the function whose first overload this is.
PyObject *dispatch(const Binding &first, const Arguments &given) noexcept;
// The same as the `vectorcall` of a native function.
PyObject *call_native_bindings(PyObject *self, PyObject *const *values, std::size_t count, PyObject *keywords);

// For a binding library's own dispatcher. Null if the arguments are not for this overload.
PyObject *try_overload(const Binding &binding, PyObject *const *values, Positions convertible);

// The same for all overloads from this one on.
PyObject *try_overloads(const Binding &first, const Arguments &given, bool convert);

// What a higher part does around the calls of all modules. It costs nothing while it has no subjects.
class CallWatcher {
public:
    CallWatcher();
    CallWatcher(const CallWatcher &) = delete;

    // Runs before the arguments are loaded. False leaves the call to the next overload.
    virtual bool admits(const Call &call);
    // Runs just before C++ starts, or with `resumes` before it goes on after a callback. It must not throw then. The
    // call is null for a destructor, and on a thread of the library.
    virtual void enter(const Call *call, bool resumes);
    // Runs when C++ has returned. `result` is null if it threw.
    virtual void finish(const Call &call, Handle result);
    // Runs once the call's frame has gone.
    virtual void tidy_up();

    std::size_t subjects() const { return own_subjects; }
    void set_subjects(std::size_t count);
    void add_subject() { set_subjects(own_subjects + 1); }
    void drop_subject() { set_subjects(own_subjects - 1); }

protected:
    ~CallWatcher() = default;

private:
    std::size_t own_subjects = 0;
};

BINDLINE_END()
