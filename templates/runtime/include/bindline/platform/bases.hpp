// The class of a polymorphic object, and the bases of a class that is known only by its `type_info`.
#pragma once

#include "bindline/platform/parts.hpp"

#include <typeinfo>
#include <vector>

BINDLINE_BEGIN(platform)

// An object, or one of its bases.
struct Subobject {
    const std::type_info *type;
    const void *address;
};

// For a polymorphic object. The type is null if its class was compiled without type information, on which `typeid` and
// `dynamic_cast` crash.
Subobject whole_object(const void *object);

// The direct ones, in the order of their declaration.
std::vector<Subobject> public_bases_of(Subobject object);

BINDLINE_END()
