// Carries Python's exceptions through C++, and translates those of C++.
#include "bindline/core/errors.hpp"
#include "bindline/core/library.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/threads.hpp"

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <vector>

BINDLINE_BEGIN(core)

namespace {

struct KnownTranslator {
    Translator translate;
    bool is_shared;
};
using Translators = std::vector<KnownTranslator>;

// This module's, and those of the modules that it imports. Oldest first.
Translators &own_translators() {
    static auto *const all = new Translators;
    return *all;
}

struct ModuleTranslators {
    // From each module to a capsule of its translators.
    Object by_module = dict_of();
    // How many exceptions of generated functions are being translated.
    std::size_t running = 0;
};
Shared<ModuleTranslators> module_translators("translators");

Object take_error() {
    PyObject *type = nullptr;
    PyObject *value = nullptr;
    PyObject *traceback = nullptr;
    if (!PyErr_Occurred()) PyErr_SetString(PyExc_SystemError, "a conversion failed, and set no exception");
    PyErr_Fetch(&type, &value, &traceback);
    PyErr_NormalizeException(&type, &value, &traceback);
    if (traceback) PyException_SetTraceback(value, traceback);
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return take(value);
}

// A message need not be UTF-8.
void set_error(Handle cls, const char *message) { PyErr_SetObject(cls.ptr(), text_of(message).ptr()); }

// False if none of them knows it. A translator may throw another exception, which `thrown` then is.
bool ask_translators(std::exception_ptr &thrown, bool only_shared) {
    const Translators &all = own_translators();
    for (auto each = all.rbegin(); each != all.rend(); ++each) {
        if (only_shared && !each->is_shared) continue;
        try {
            each->translate(thrown);
            return true;
        } catch (...) {
            thrown = std::current_exception();
        }
    }
    return false;
}

// Makes what `std::throw_with_nested` has wrapped the cause of the error that is set.
void add_cause(const std::exception &error) {
    const auto *nested = dynamic_cast<const std::nested_exception *>(&error);
    if (!nested || !nested->nested_ptr()) return;
    const PythonError outer;
    try {
        nested->rethrow_nested();
    } catch (...) {
        raise_current();
    }
    PyException_SetCause(outer.value().ptr(), take_error().release().ptr());
    outer.restore();
}

} // namespace

struct PythonError::Details {
    Held value;
    // Made when C++ asks for it.
    std::string message;
};

PythonError::PythonError() : details(new Details{hold(take_error()), {}}) {}
PythonError::PythonError(const PythonError &) noexcept = default;
PythonError &PythonError::operator=(const PythonError &) noexcept = default;
PythonError::~PythonError() = default;

Handle PythonError::value() const { return details->value.get(); }

void PythonError::restore() const {
    const Handle error = value();
    PyErr_Restore(type_of(error).inc_ref().ptr(), error.inc_ref().ptr(), PyException_GetTraceback(error.ptr()));
}

const char *PythonError::what() const noexcept {
    const char *const unknown = "a Python exception";
    const Gil gil;
    if (!gil) return unknown;
    const PendingError pending;
    try {
        if (details->message.empty())
            details->message = class_label(value()).append(": ").append(printed_text(value()));
        return details->message.c_str();
    } catch (const std::exception &) {
        return unknown;
    }
}

Raising::Raising(PyObject *own, const char *message) : std::runtime_error(message), cls(own) {}
Raising::~Raising() = default;

NullReference::NullReference() : Raising(PyExc_TypeError, "None cannot stand for a reference") {}
NullReference::~NullReference() = default;

void raise_error(PyObject *cls, const char *format, ...) {
    std::va_list arguments;
    va_start(arguments, format);
    std::string message(std::size_t(std::max(0, std::vsnprintf(nullptr, 0, format, arguments))), '\0');
    va_end(arguments);
    va_start(arguments, format);
    std::vsnprintf(message.data(), message.size() + 1, format, arguments);
    va_end(arguments);
    throw Raising(cls, message.c_str());
}

void throw_python_error() { throw PythonError(); }
void throw_null_reference() { throw NullReference(); }

bool decline() {
    PyErr_Clear();
    return false;
}

PendingError::PendingError() { PyErr_Fetch(&type, &value, &traceback); }
PendingError::~PendingError() { PyErr_Restore(type, value, traceback); }

void add_translator(Translator translator, bool is_shared) {
    Translators &all = own_translators();
    const auto is_it = [translator](const KnownTranslator &each) { return each.translate == translator; };
    if (std::none_of(all.begin(), all.end(), is_it)) all.push_back({translator, is_shared});
}

void offer_translators(Handle module) {
    module_translators->by_module.set_item(module, capsule_of(&own_translators()));
}

bool add_translators_of(Handle module) {
    const Handle found = PyDict_GetItem(module_translators->by_module.ptr(), module.ptr());
    if (!found) return false;
    for (const KnownTranslator &each : in_capsule<Translators>(found)) add_translator(each.translate, each.is_shared);
    return true;
}

void translate_own(std::exception_ptr thrown) {
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const PythonError &error) {
        error.restore();
    } catch (const Raising &error) {
        set_error(error.cls, error.what());
    }
}

void translate_for_others(std::exception_ptr thrown) {
    if (module_translators->running > 0 || !ask_translators(thrown, true)) std::rethrow_exception(thrown);
}

void translate(std::exception_ptr thrown) {
    if (ask_translators(thrown, false)) return;
    try {
        std::rethrow_exception(thrown);
    } catch (const std::exception &error) {
        // A binding library would raise a UnicodeDecodeError for a message that is not UTF-8.
        if (PyUnicode_Check(text_or_bytes(error.what(), std::strlen(error.what())).ptr())) throw;
        raise_standard(thrown);
    }
}

void raise_standard(const std::exception_ptr &thrown) {
    try {
        translate_own(thrown);
    } catch (const std::exception &error) {
        set_error(standard_class(error), error.what());
        add_cause(error);
    } catch (...) {
        PyErr_SetString(PyExc_RuntimeError, "C++ threw an unknown exception");
    }
}

void raise_current() noexcept {
    try {
        throw;
    } catch (const PythonError &error) {
        error.restore();
    } catch (const Raising &error) {
        set_error(error.cls, error.what());
    } catch (...) {
        ++module_translators->running;
        try {
            (library ? library->translate : translate)(std::current_exception());
        } catch (...) {
            raise_standard(std::current_exception());
        }
        --module_translators->running;
    }
}

void print_error(const std::exception_ptr &error, Handle context) {
    try {
        std::rethrow_exception(error);
    } catch (...) {
        raise_current();
        PyErr_WriteUnraisable(context.ptr());
    }
}

BINDLINE_END()
