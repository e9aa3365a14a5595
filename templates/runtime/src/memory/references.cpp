// Marks the wrappers that C++ shows.
#include "bindline/memory/references.hpp"

BINDLINE_BEGIN(memory)

Object adopted(Handle made, Access access) {
    Object wrapper = steal(made);
    adopt(wrapper, access, {});
    return wrapper;
}

BINDLINE_END()
