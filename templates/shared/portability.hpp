// The compiler extensions that generated code uses. No other header has any.
#pragma once

#ifdef __GNUC__
// A DLL exports only what says so.
#ifdef _WIN32
#define BINDLINE_HIDDEN
#define BINDLINE_EXPORTED_FLAT __attribute__((dllexport, flatten))
#else
#ifdef BINDLINE_EXPORTS_RUNTIME
#define BINDLINE_HIDDEN __attribute__((visibility("default")))
#else
#define BINDLINE_HIDDEN __attribute__((visibility("hidden")))
#endif
#define BINDLINE_EXPORTED_FLAT __attribute__((visibility("default"), flatten))
#endif
#define BINDLINE_NOINLINE __attribute__((noinline))
#define BINDLINE_ALWAYS_INLINE __attribute__((always_inline))
#define BINDLINE_FRAME_ADDRESS __builtin_frame_address(0)
#define BINDLINE_NO_SANITIZE(check) __attribute__((no_sanitize(check)))
#define BINDLINE_ALIGNED(bytes) __attribute__((aligned(bytes)))
#define BINDLINE_PACKED __attribute__((packed))
#define BINDLINE_PRINTF(at) __attribute__((__format__(__printf__, at, (at) + 1)))
#define BINDLINE_TYPEOF(...) __typeof__(__VA_ARGS__)
#define BINDLINE_TEXT_OF(words) #words
#define BINDLINE_EXPANDED_TEXT(words) BINDLINE_TEXT_OF(words)
#define BINDLINE_SYMBOL(name) __asm__(BINDLINE_EXPANDED_TEXT(__USER_LABEL_PREFIX__) name)
#define BINDLINE_PRAGMA(words) _Pragma(#words)
#define BINDLINE_IGNORE(warning) BINDLINE_PRAGMA(GCC diagnostic ignored warning)
#else
#define BINDLINE_HIDDEN
#define BINDLINE_EXPORTED_FLAT
#define BINDLINE_NOINLINE
#define BINDLINE_ALWAYS_INLINE
#define BINDLINE_FRAME_ADDRESS nullptr
#define BINDLINE_NO_SANITIZE(check)
#define BINDLINE_ALIGNED(bytes) alignas(bytes)
#define BINDLINE_PRINTF(at)
#define BINDLINE_TYPEOF(...) std::remove_reference_t<decltype((__VA_ARGS__))>
#define BINDLINE_IGNORE(warning)
#endif

// A `COLD` function runs at import or on an error, and is not worth the optimizer's time.
#ifdef __clang__
#define BINDLINE_COLD __attribute__((noinline, optnone))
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
#define BINDLINE_IGNORE_IN_CLANG(warning)
#define BINDLINE_UNTYPED_CALLS
#define BINDLINE_DESTROYS_NOTHING(type) std::is_trivially_destructible_v<type>
#endif

#ifdef __cplusplus
#include <cstddef>
#include <cstdint>

namespace bindline BINDLINE_HIDDEN {

__extension__ typedef _Complex float ComplexFloat;
__extension__ typedef _Complex double ComplexDouble;
__extension__ typedef _Complex long double ComplexLongDouble;

#ifdef __SIZEOF_INT128__
#define BINDLINE_HAS_INT128
using Int128 = __int128_t;
using UnsignedInt128 = __uint128_t;
#endif

// Stands for C's `_Atomic(T)`. Unlike `std::atomic`, it lets its struct be copied, as C does.
template <class T> struct CAtomic {
    alignas(sizeof(T)) T held;

    operator T() const {
        T value;
        __atomic_load(&held, &value, __ATOMIC_SEQ_CST);
        return value;
    }
    CAtomic &operator=(T value) {
        __atomic_store(&held, &value, __ATOMIC_SEQ_CST);
        return *this;
    }
};

// `bits` is not zero.
inline std::size_t lowest_bit(std::uint64_t bits) { return std::size_t(__builtin_ctzll(bits)); }

// The optimizer cannot tell where the result points, so what lies there is really written before and read after.
inline const void *untraceable(const void *address) {
    asm volatile("" : "+r"(address) : : "memory");
    return address;
}

} // namespace bindline
#endif
