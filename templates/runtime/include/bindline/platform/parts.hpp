// The namespace of each part of the runtime.
//
// A folder is a part, and is compiled to one object. Its names lie in an inline namespace such as `in_core`, so the
// symbols of a compiled source tell which parts it needs.
#pragma once

#include "bindline/portability.hpp"

#define BINDLINE_BEGIN(part)                                                                                           \
    namespace bindline BINDLINE_HIDDEN {                                                                               \
    inline namespace in_##part {
#define BINDLINE_END()                                                                                                 \
    }                                                                                                                  \
    }

// Around the specializations of `type_caster` and its traits, which belong to no part.
#define BINDLINE_BEGIN_CASTERS namespace bindline BINDLINE_HIDDEN {
#define BINDLINE_END_CASTERS }
