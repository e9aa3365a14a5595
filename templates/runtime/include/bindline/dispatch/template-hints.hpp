// Tells a caller who misses a function template how to have it instantiated.
#pragma once

#include "bindline/core/object.hpp"

BINDLINE_BEGIN(dispatch)

struct TemplateHint {
    const char *cxx;
    const char *parameters;
    // A call's arguments settle its parameters.
    bool deducible;
};

void note_template(Handle scope, const char *name, TemplateHint hint);

// The lines to add to an error, if the name is a template's. `arguments` is null if there has been no call.
std::string instantiation_advice(Handle scope, const char *name, const Tuple *arguments);

// The C++ type of a bound class, or that which a value is passed as. Empty if there is none.
std::string type_for_template(Handle given);

BINDLINE_END()
