// How this kind of processor passes variable arguments.
#pragma once

#include "bindline/platform/parts.hpp"

BINDLINE_BEGIN(platform)

// How many registers take arguments before the stack does.
struct VariadicRegisters {
    bool is_known;
    int words;
    int doubles;
};
inline constexpr std::size_t most_variadic_registers = 8;

#if defined(__APPLE__) && defined(__aarch64__)
inline constexpr VariadicRegisters variadic_registers{true, 0, 0};
#elif defined(__aarch64__)
inline constexpr VariadicRegisters variadic_registers{true, 8, 8};
#elif defined(__x86_64__)
inline constexpr VariadicRegisters variadic_registers{true, 6, 8};
#else
inline constexpr VariadicRegisters variadic_registers{false, 0, 0};
#endif

BINDLINE_END()
