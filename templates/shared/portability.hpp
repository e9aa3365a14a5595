// All that generated code needs beyond standard C++: compiler extensions, and calls that differ between systems.
#pragma once

#ifdef __GNUC__
#define BINDLINE_HIDDEN __attribute__((visibility("hidden")))
#define BINDLINE_EXPORTED_FLAT __attribute__((visibility("default"), flatten))
#define BINDLINE_NOINLINE __attribute__((noinline))
#define BINDLINE_ALWAYS_INLINE __attribute__((always_inline))
#define BINDLINE_NO_SANITIZE(check) __attribute__((no_sanitize(check)))
#define BINDLINE_ALIGNED(bytes) __attribute__((aligned(bytes)))
#define BINDLINE_PACKED __attribute__((packed))
#define BINDLINE_TYPEOF(...) __typeof__(__VA_ARGS__)
#define BINDLINE_SYMBOL(name) __asm__(name)
#define BINDLINE_PRAGMA(words) _Pragma(#words)
#define BINDLINE_IGNORE(warning) BINDLINE_PRAGMA(GCC diagnostic ignored warning)
#else
#define BINDLINE_HIDDEN
#define BINDLINE_EXPORTED_FLAT
#define BINDLINE_NOINLINE
#define BINDLINE_ALWAYS_INLINE
#define BINDLINE_NO_SANITIZE(check)
#define BINDLINE_ALIGNED(bytes) alignas(bytes)
#define BINDLINE_TYPEOF(...) std::remove_reference_t<decltype((__VA_ARGS__))>
#define BINDLINE_IGNORE(warning)
#endif

// A `COLD` function runs at import or on an error, and is not worth the optimizer's time. With clang's precompiled support
// code, a source that calls a `ONCE` function does not compile it again.
#ifdef __clang__
#define BINDLINE_COLD __attribute__((noinline, optnone))
#define BINDLINE_ONCE __attribute__((noinline)) inline
#define BINDLINE_IGNORE_IN_CLANG(warning) BINDLINE_IGNORE(warning)
// For a call through a pointer of another type than the function's, which passes the same.
#define BINDLINE_UNTYPED_CALLS __attribute__((no_sanitize("function", "cfi")))
#define BINDLINE_DESTROYS_NOTHING(type) __is_trivially_destructible(type)
#else
#ifdef __GNUC__
#define BINDLINE_COLD __attribute__((noinline, cold))
#else
#define BINDLINE_COLD
#endif
#define BINDLINE_ONCE inline
#define BINDLINE_IGNORE_IN_CLANG(warning)
#define BINDLINE_UNTYPED_CALLS
#define BINDLINE_DESTROYS_NOTHING(type) std::is_trivially_destructible_v<type>
#endif

#ifdef __cplusplus
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <string>
#include <typeinfo>
#include <utility>

#include <cxxabi.h>
#include <pthread.h>
#include <unwind.h>

#ifndef __arm__
extern "C" _Unwind_Reason_Code __gxx_personality_v0(int, _Unwind_Action, std::uint64_t, _Unwind_Exception *, _Unwind_Context *);
#endif

namespace bindline BINDLINE_HIDDEN {

__extension__ typedef _Complex float ComplexFloat;
__extension__ typedef _Complex double ComplexDouble;
__extension__ typedef _Complex long double ComplexLongDouble;

#ifdef __SIZEOF_INT128__
#define BINDLINE_HAS_INT128
using Int128 = __int128_t;
using UnsignedInt128 = __uint128_t;
#endif

// `bits` is not zero.
inline std::size_t lowest_bit(std::uint64_t bits) { return std::size_t(__builtin_ctzll(bits)); }

// The optimizer cannot tell where the result points, so what lies there is really written before and read after.
inline const void *untraceable(const void *address) {
    asm volatile("" : "+r"(address) : : "memory");
    return address;
}

inline std::string cxx_name(const char *mangled) {
    char *readable = abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr);
    std::string name = readable ? readable : mangled;
    std::free(readable);
    return name;
}
inline std::string cxx_name(const std::type_info &type) { return cxx_name(type.name()); }

inline void in_each_forked_child(void (*run)()) { pthread_atfork(nullptr, nullptr, run); }

// Whether the address lies in a frame of one of this thread's running functions.
inline bool is_on_stack(const void *address) {
    thread_local const std::uintptr_t top = []() -> std::uintptr_t {
#ifdef __APPLE__
        return std::uintptr_t(pthread_get_stackaddr_np(pthread_self()));
#else
        pthread_attr_t attributes;
        void *start = nullptr;
        std::size_t size = 0;
        if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
        pthread_attr_getstack(&attributes, &start, &size);
        pthread_attr_destroy(&attributes);
        return std::uintptr_t(start) + size;
#endif
    }();
    return std::uintptr_t(address) < top && std::uintptr_t(address) > std::uintptr_t(__builtin_frame_address(0));
}

// A `FILE` that calls the static functions of `Own` with `self`.
template <class Own> std::FILE *open_custom_file(Own *self, [[maybe_unused]] const char *mode) {
#ifdef __linux__
    auto seek = [](void *own, auto *offset, int whence) { return (*offset = Own::seek(own, *offset, whence)) < 0 ? -1 : 0; };
    return fopencookie(self, mode, {Own::template read<ssize_t, std::size_t>, Own::template write<ssize_t, std::size_t>, seek, Own::close});
#else
    auto seek = [](void *own, fpos_t offset, int whence) { return fpos_t(Own::seek(own, offset, whence)); };
    return funopen(self, Own::template read<int, int>, Own::template write<int, int>, seek, Own::close);
#endif
}

inline void flush_unless_locked(std::FILE *file) {
    if (ftrylockfile(file) == 0) std::fflush(file), funlockfile(file);
}

// Where unwinding would go on if `error` were thrown here. Null if that would end the process.
//
// This is the search phase of the Itanium ABI, in which nothing is unwound yet. An `exception_ptr` points to the object,
// the unwinder's header lies before that, and the search leaves the landing pad two words before the header.
inline const unsigned char *landing_pad([[maybe_unused]] const std::exception_ptr &error) {
#ifdef __arm__
    return reinterpret_cast<const unsigned char *>(&error);
#else
    struct Search {
        _Unwind_Exception *header;
        const unsigned char *found;
    } search{};
    std::memcpy(&search.header, static_cast<const void *>(&error), sizeof search.header);
    --search.header;
    auto examine = [](_Unwind_Context *context, void *state) {
        Search &own = *static_cast<Search *>(state);
        if (__gxx_personality_v0(1, _UA_SEARCH_PHASE, own.header->exception_class, own.header, context) != _URC_HANDLER_FOUND) return _URC_NO_REASON;
        own.found = reinterpret_cast<const unsigned char *const *>(own.header)[-2];
        return _URC_NORMAL_STOP;
    };
    _Unwind_Backtrace(examine, &search);
    return search.found;
#endif
}

// The function that code starts by calling, or null. `code` moves on past that call.
inline const unsigned char *next_callee([[maybe_unused]] const unsigned char *&code) {
#ifdef __x86_64__
    // Any 64-bit `mov` to or from a register, and then a relative `call`.
    while (code && (code[0] & 0xf8) == 0x48 && (code[1] & 0xfd) == 0x89) {
        const int mode = code[2] >> 6, base = code[2] & 7;
        code += 3 + (mode != 3 && base == 4) + (mode == 1 ? 1 : mode == 2 || (mode == 0 && base == 5) ? 4 : 0);
    }
    if (!code || *code != 0xe8) return nullptr;
    std::int32_t distance;
    std::memcpy(&distance, code + 1, sizeof distance);
    return (code += 5) + distance;
#else
    return nullptr;
#endif
}

inline const unsigned char *first_callee(const unsigned char *pad) {
#ifdef __clang__
#if __has_feature(address_sanitizer)
    // The sanitizer is told before any call that does not return.
    if (!next_callee(pad)) return nullptr;
#endif
#endif
    return next_callee(pad);
}

// clang compiles `noexcept` as a `catch (...)` that calls one helper, which this function's own landing pad names.
BINDLINE_NOINLINE inline const unsigned char *terminating_helper(const std::exception_ptr &error) noexcept {
    auto *volatile may_throw = landing_pad;
    return first_callee(may_throw(error));
}

// False on a thread with no `catch`, and below a destructor or any other `noexcept` function.
inline bool would_be_caught(const std::exception_ptr &error) {
    const unsigned char *pad = landing_pad(error), *callee = first_callee(pad);
    return pad && !(callee && callee == terminating_helper(error));
}
}  // namespace bindline
#endif
