// How this kind of processor passes variable arguments, and which of its numbers ctypes knows.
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

// With none, a double goes where an integer would.
#if defined(_WIN64) || (defined(__APPLE__) && defined(__aarch64__))
inline constexpr VariadicRegisters variadic_registers{true, 0, 0};
#elif defined(__aarch64__)
inline constexpr VariadicRegisters variadic_registers{true, 8, 8};
#elif defined(__x86_64__)
inline constexpr VariadicRegisters variadic_registers{true, 6, 8};
#else
inline constexpr VariadicRegisters variadic_registers{false, 0, 0};
#endif

// On Windows, ctypes has Microsoft's `long double`, which is a `double`.
#ifdef _WIN32
inline constexpr bool ctypes_has_long_double = false;
#else
inline constexpr bool ctypes_has_long_double = true;
#endif

BINDLINE_END()
