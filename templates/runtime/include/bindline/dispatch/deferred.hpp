// The members of a large loaded module, which are compiled in batches when Python first needs one.
//
// A batch is linked to the module's own runtime. It fills the functions and properties that Python has already.
#pragma once

#include "bindline/dispatch/bindings.hpp"

BINDLINE_BEGIN(dispatch)

// Defines a function with no overloads. `bindline.load` is asked for the batch when it is called or described.
void defer(Handle module, int batch, Handle scope, const char *name, Role role);

// Defines a property that asks for the batch when it is first read or written.
void defer_property(Handle module, int batch, Handle cls, const char *name, bool is_writable, const char *doc);

// Gives the accessors to the deferred property of this name. False unless a batch is being defined.
bool complete_deferred(Handle cls, const char *name, Handle get, Handle set, const char *doc);

// Gives the overload to the deferred function of its name. False unless a batch is being defined.
bool complete_deferred(Binding *binding);

// Runs a batch's definitions on the scope of its functions. Gives null with Python's error set, or `None`.
PyObject *define_batch(Handle scope, void (*define_all)(Handle &scope)) noexcept;

BINDLINE_END()

// Opens the function that fills a scope. Python calls it under `name`.
#define BINDLINE_BATCH(name, variable)                                                                                 \
    static void bindline_define(bindline::Handle &);                                                                   \
    extern "C" BINDLINE_HIDDEN PyObject *name(PyObject *scope) {                                                       \
        return bindline::define_batch(scope, bindline_define);                                                         \
    }                                                                                                                  \
    static void bindline_define(bindline::Handle &variable)
