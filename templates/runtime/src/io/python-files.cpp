// Runs python/streams.py.
#include "bindline/io/python-files.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(io)

Object stream_code(const char *name) {
    static Handle globals;
    if (!globals) {
        globals = run_python("bindline.streams",
#include "bindline/python/streams.inc"
        );
    }
    return globals.item(name);
}

BINDLINE_END()
