// What `system.hpp` asks for, where all systems have the same way.
#include "bindline/platform/system.hpp"

#include <cxxabi.h>

BINDLINE_BEGIN(platform)

char *demangle(const char *mangled) { return abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr); }

bool is_on_stack(const void *address) {
    thread_local const std::uintptr_t top = top_of_stack();
    return std::uintptr_t(address) < top && std::uintptr_t(address) > std::uintptr_t(BINDLINE_FRAME_ADDRESS);
}

BINDLINE_END()
