// Gives Python what C++ has written with no result to add it to.
#include "bindline/values/outputs.hpp"
#include "bindline/dispatch/bindings.hpp"

BINDLINE_BEGIN(values)

void report_written(Handle given, Handle read) {
    Frame &frame = *loading_frame();
    const char *name = binding_of(*frame.call).parameters[frame.loading].name;
    frame.note().finishers.push_back(value_code("written_to")(given, read, name));
}

BINDLINE_END()
