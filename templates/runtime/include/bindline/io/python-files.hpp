// What C++ streams and C files share on their way to a Python file.
#pragma once

#include "bindline/callbacks/unwinding.hpp"

BINDLINE_BEGIN(io)

// A function of python/streams.py.
Object stream_code(const char *name);

// Runs code that uses a Python file, on any thread. A stream would swallow an exception, so that is postponed, and the
// result is false.
template <class Use> bool use_file(Handle file, Use &&use) {
    const Gil gil;
    if (!gil) return false;
    const InPython python;
    return guarded<bool>(file, false, [&] {
        use();
        return true;
    });
}

BINDLINE_END()
