// Exceptions on their way between Python and C++.
#pragma once

#include "bindline/core/object.hpp"

#include <exception>
#include <memory>
#include <new>
#include <stdexcept>

BINDLINE_BEGIN(core)

// A Python exception while it passes through C++, which may copy and drop it on any thread.
class PythonError : public std::exception {
public:
    // Takes the error that is set.
    PythonError();
    PythonError(const PythonError &other) noexcept;
    PythonError &operator=(const PythonError &other) noexcept;
    ~PythonError() override;

    Handle value() const;
    // Sets Python's error again.
    void restore() const;
    const char *what() const noexcept override;

private:
    struct Details;
    std::shared_ptr<Details> details;
};

// Becomes an exception of a Python class. It can be thrown without the GIL.
struct Raising : std::runtime_error {
    Raising(PyObject *own, const char *message);
    ~Raising() override;

    PyObject *cls;
};

// `None` has been given for a reference. The next overload may take it.
struct NullReference : Raising {
    NullReference();
    ~NullReference() override;
};

// Throws a `Raising`. The message is formatted as by `printf`.
[[noreturn]] BINDLINE_PRINTF(2) void raise_error(PyObject *cls, const char *format, ...);
[[noreturn]] void throw_null_reference();

// For a conversion that has failed: drops Python's error, and gives false.
bool decline();

// Puts Python's error aside while it lives.
class PendingError {
public:
    PendingError();
    PendingError(const PendingError &) = delete;
    ~PendingError();

private:
    PyObject *type = nullptr;
    PyObject *value = nullptr;
    PyObject *traceback = nullptr;
};

// Sets Python's error from the exception that is being handled.
void raise_current() noexcept;

// Prints an exception that nothing can raise.
void print_error(const std::exception_ptr &error, Handle context);

// Runs code for Python, which gets null if that throws.
template <class Code> BINDLINE_ALWAYS_INLINE inline PyObject *for_python(Code &&code) noexcept {
    try {
        return code().release().ptr();
    } catch (...) {
        raise_current();
        return nullptr;
    }
}

// Sets Python's error for the exceptions that it knows, and throws any other again.
using Translator = void (*)(std::exception_ptr);

// For this module's calls. The newest translator is asked first. A shared one serves hand-written modules too.
void add_translator(Translator translator, bool is_shared = true);
// Takes over the translators of another module. False if that was built with another runtime.
bool add_translators_of(Handle module);

// These are translators. The first knows `PythonError` and `Raising`, and the second asks this module's. The third asks
// the shared ones of those, unless a generated function has thrown: that may mean another class by the same name.
void translate_own(std::exception_ptr thrown);
void translate(std::exception_ptr thrown);
void translate_for_others(std::exception_ptr thrown);

// Makes this module's translators known to those that import it.
void offer_translators(Handle module);

template <class... Standard> bool is_among(const std::exception &error) {
    return (dynamic_cast<const Standard *>(&error) || ...);
}
template <class... Standard, class T> bool is_among(const T *) { return (std::is_base_of_v<Standard, T> || ...); }

// The Python class for a standard exception, or for the class of a null pointer.
template <class Error> Handle standard_class(const Error &error) {
    if (is_among<std::out_of_range>(error)) return PyExc_IndexError;
    if (is_among<std::overflow_error>(error)) return PyExc_OverflowError;
    if (is_among<std::bad_alloc>(error)) return PyExc_MemoryError;
    if (is_among<std::invalid_argument, std::domain_error, std::length_error, std::range_error>(error))
        return PyExc_ValueError;
    return PyExc_RuntimeError;
}

// Sets Python's error for an exception that no translator knows.
void raise_standard(const std::exception_ptr &thrown);

BINDLINE_END()
