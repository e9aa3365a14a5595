// Python callables as C function pointers.
#pragma once

#include "bindline/callbacks/calling.hpp"
#include "bindline/memory/passing.hpp"
#include "bindline/platform/registers.hpp"

BINDLINE_BEGIN(callbacks)

// A function pointer parameter.
template <class Plain> struct Callback {
    Plain *function = nullptr;
};

// A function pointer parameter that no callable can stand for. It takes a `Pointer` or `None`.
struct FunctionAddress {
    void *address = nullptr;

    template <class F, class = std::enable_if_t<std::is_function_v<F>>> operator F *() const {
        return reinterpret_cast<F *>(address);
    }
};

// What the function behind a pointer does.
struct Thunk : Reusable {
    Object function;
    TextLengths lengths;
    SharedGroup group;
    mutable Results results;

    template <class R, class... A> R call(A &&...arguments) const {
        const Gil gil;
        if (!gil) return R();
        ++uses;
        // A call that it makes may give this thunk to another callable.
        const Object own = function;
        // An exception cannot pass through C code.
        return call_python<R>({own, {}, lengths, &results, nullptr, false, &group}, {given_as<A>(arguments)...});
    }
};

inline constexpr std::size_t most_compiled_thunks = 256;
// Puts the thunk into the first free one of that many slots, and gives its number.
std::size_t claim_slot(const Thunk **slots, const Thunk &thunk);

// ctypes cannot return a struct, so a signature with structs by value has a fixed number of compiled functions.
template <class R, class... A> struct CompiledThunks {
    static inline const Thunk *slots[most_compiled_thunks];

    BINDLINE_NOINLINE static R run(A... arguments, std::size_t slot) {
        return slots[slot]->template call<R>(std::forward<A>(arguments)...);
    }
    template <std::size_t Number> static R entry(A... arguments) { return run(arguments..., Number); }

    template <std::size_t... Number> static void *add(const Thunk &thunk, std::index_sequence<Number...>) {
        static constexpr R (*entries[])(A...) = {entry<Number>...};
        return reinterpret_cast<void *>(entries[claim_slot(slots, thunk)]);
    }
};

// How ctypes passes a value: a pointer or reference as an address, an enum or character as its integer.
template <class T, class = void> struct Raw {
    using Integer = std::conditional_t<std::is_signed_v<T>, long long, unsigned long long>;
    using type = std::conditional_t<std::is_floating_point_v<T> || std::is_same_v<T, bool>, T, Integer>;
    static constexpr Element element = element_of<T>();

    static T from(type raw) { return static_cast<T>(raw); }
    static type to(T value) { return static_cast<type>(value); }
};
template <class T> struct Raw<T, std::enable_if_t<std::is_enum_v<T>>> : Raw<std::underlying_type_t<T>> {
    static T from(typename Raw::type raw) { return static_cast<T>(raw); }
    static typename Raw::type to(T value) { return static_cast<typename Raw::type>(value); }
};
template <class T> struct Raw<T *> : Raw<std::uintptr_t> {
    static T *from(type raw) { return reinterpret_cast<T *>(raw); }
    static type to(T *value) { return reinterpret_cast<type>(value); }
};
template <class T> struct Raw<T &> : Raw<std::uintptr_t> {
    static T &from(type raw) { return *reinterpret_cast<T *>(raw); }
};
template <> struct Raw<void> {
    static constexpr Element element{'v', 0};
};

// Runs a thunk with the arguments that ctypes gives.
template <class Indices, class R, class... A> struct RawCall;
template <std::size_t... I, class R, class... A> struct RawCall<std::index_sequence<I...>, R, A...> {
    static Object run(const Thunk &thunk, [[maybe_unused]] PyObject *const *raw) {
        if constexpr (std::is_void_v<R>) {
            thunk.call<R>(Raw<A>::from(to_cxx<typename Raw<A>::type>(raw[I]))...);
            return none();
        } else {
            return to_object(Raw<R>::to(thunk.call<R>(Raw<A>::from(to_cxx<typename Raw<A>::type>(raw[I]))...)));
        }
    }
};

// The C function that runs a thunk through ctypes. The result's type comes first.
void *closure_of(const Thunk &thunk, Object (*run)(const Thunk &, PyObject *const *),
                 std::initializer_list<Element> types);

template <class T> constexpr bool is_struct = std::is_class_v<T> || std::is_union_v<T> || is_complex<T>;
template <class T>
constexpr bool is_beyond_ctypes = is_struct<T> || (std::is_same_v<T, long double> && !ctypes_has_long_double);

template <class R, class... A> void *make_thunk(const Thunk &thunk) {
    if constexpr (is_beyond_ctypes<R> || (is_beyond_ctypes<A> || ...))
        return CompiledThunks<R, A...>::add(thunk, std::make_index_sequence<most_compiled_thunks>());
    else
        return closure_of(thunk, RawCall<std::index_sequence_for<A...>, R, A...>::run,
                          {Raw<R>::element, Raw<A>::element...});
}

// Takes `None`, a `Pointer`, and a callable if there is a `make`, which is for one signature.
bool load_function(Handle source, bool convert, void *(*make)(const Thunk &), void *&address);

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<FunctionAddress> : ValueCaster<FunctionAddress> {
    static constexpr auto name = const_name("Pointer | None");

    bool load(Handle source, bool convert) { return load_function(source, convert, nullptr, value.address); }
};

template <class R, class... A> struct type_caster<Callback<R(A...)>> : ValueCaster<Callback<R(A...)>> {
    static constexpr auto name = const_name("collections.abc.Callable");

    bool load(Handle source, bool convert) {
        void *function = nullptr;
        const bool is_loaded = load_function(source, convert, make_thunk<R, A...>, function);
        this->value.function = reinterpret_cast<R (*)(A...)>(function);
        return is_loaded;
    }
};

BINDLINE_END_CASTERS
