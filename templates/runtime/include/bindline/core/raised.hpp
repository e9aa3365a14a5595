// Python's exceptions in the form of the library's own, so that its `catch` clauses see them.
#pragma once

#include "bindline/core/threads.hpp"

BINDLINE_BEGIN(core)

// A base of a C++ exception that stands for a Python one, which is what Python gets back.
struct RaisedInPython {
    Held error;
};

// Throws a class that derives from `RaisedInPython`, if the Python exception stands for the one that it knows.
using Thrower = void (*)(Handle error);
// Derived classes come after their bases.
void add_thrower(Thrower thrower);

// The exception that is being handled, as C++ should see it.
std::exception_ptr exception_for_cxx();

BINDLINE_END()
