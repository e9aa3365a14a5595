// What an object of the library keeps, where no wrapper owns that object. The ties go by its address.
#pragma once

#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(lifetime)

// Makes them if need be.
Ties &foreign_ties(const void *address);
// Notes that another object may have got what this one points to, which must then stay after its end.
void pass_on_foreign_ties(Handle wrapper);
// The library has freed the object.
void end_foreign_ties(const void *address);

BINDLINE_END()
