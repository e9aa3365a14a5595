// A C++ function with the code that converts for it. A signature costs the compiler at most one function.
#pragma once

#include "bindline/core/scalars.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/dispatch/erasure.hpp"

BINDLINE_BEGIN(dispatch)

// A pointer to a function or method, or anything else that is as small.
struct FunctionRef {
    void *words[2] = {};
    // For each parameter, and then the result.
    const Erasure *const *erasures = nullptr;

    constexpr explicit FunctionRef(const Erasure *const *own) : erasures(own) {}
    template <class F> explicit FunctionRef(F pointer) {
        static_assert(sizeof pointer <= sizeof words);
        std::memcpy(words, &pointer, sizeof pointer);
    }
    template <class F> BINDLINE_ALWAYS_INLINE F as() const {
        F pointer;
        std::memcpy(&pointer, words, sizeof pointer);
        return pointer;
    }
};

// Loads the arguments, runs the function and converts its result. Gives null for arguments that are not for it.
using Converter = PyObject *(*)(const Call &, const FunctionRef &, Frame &);

// A C++ function with the code that converts for it.
struct Target {
    Converter convert;
    FunctionRef function;
    // The result's is the last.
    const TypeText *types;
    std::size_t count;
    // It is a method that is not const.
    bool writes_self = false;
    Positions nullable = 0;
    Positions numbers = 0;
    // The last parameters take the arguments that are left, and then the keywords.
    bool has_rest = false;
    bool has_keywords = false;
    bool takes_callables = false;

    // How many parameters come before those.
    std::size_t named() const { return count - std::size_t(has_rest) - std::size_t(has_keywords); }
};

// Throws for a result that failed to convert.
inline PyObject *checked(Handle result) {
    if (!result) throw_python_error();
    return result.ptr();
}

// The type that a parameter is loaded as.
template <class A> struct Loaded {
    using type = A;
};
// The type that a result is converted as.
template <class R> struct Returned {
    using type = std::conditional_t<std::is_void_v<R>, Nothing, R>;
};
template <class A> using caster_for = Caster<typename Loaded<A>::type>;

// The bases of the casters that are loaded from a tuple of all further arguments, and from a dict of all further
// keywords.
struct Rest {};
struct RestOfKeywords {};

// Whether the parameter that has `later` ones after it has such a caster.
template <class Base, class... A> constexpr bool ends_with(std::size_t later) {
    constexpr bool each[] = {false, std::is_base_of_v<Base, caster_for<A>>...};
    return later < sizeof...(A) && each[sizeof...(A) - later];
}

// An argument must be an integer, and not merely equal to one, so that it leaves a later overload its numbers.
template <class A>
constexpr bool may_convert =
    !std::is_integral_v<std::decay_t<A>> || std::is_same_v<std::decay_t<A>, bool> || std::is_same_v<A, char>;

template <class A> constexpr bool holds_function = false;
template <class A> constexpr bool holds_function<A &> = holds_function<std::remove_const_t<A>>;
template <class A> constexpr bool holds_function<A &&> = holds_function<A>;
template <class R, class... A> constexpr bool holds_function<R(A...)> = true;
template <template <class...> class Template, class... A>
constexpr bool holds_function<Template<A...>> = (holds_function<A> || ...);

template <class... T> constexpr bool uses_python = (is_python_object<bare<T>> || ...);

// Holds one argument. lifetime/objects.hpp has the loaders of bound objects.
template <class A, class = void> struct Loader {
    caster_for<A> caster;

    BINDLINE_ALWAYS_INLINE bool load(Handle source, bool convert, const Erasure *) {
        return caster.load(source, may_convert<A> && convert);
    }
    BINDLINE_ALWAYS_INLINE decltype(auto) get(Frame &) { return cast_op<typename Loaded<A>::type>(std::move(caster)); }
};

template <class T> struct Loader<AnyWord<T>> {
    T word;

    BINDLINE_ALWAYS_INLINE bool load(Handle source, bool convert, const Erasure *own) {
        return own->load(source, convert, &word);
    }
    BINDLINE_ALWAYS_INLINE T get(Frame &) { return word; }
};

template <std::size_t I, class A> struct Slot : Loader<A> {
    BINDLINE_ALWAYS_INLINE bool fill(const Call &call, const FunctionRef &function, Frame &frame) {
        frame.loading = I;
        return this->load(call.args[I], call.may_convert(I), function.erasures[I]);
    }
};

template <class T, class From, class = void> constexpr bool is_newable = false;
template <class T, class From>
constexpr bool is_newable<T, From, std::void_t<decltype(new T(std::declval<From>()))>> = true;

// A result that can be constructed where its wrapper will have it.
template <class R> constexpr bool is_new_object() {
    if constexpr (std::is_class_v<R> && is_bound_class<R>) return is_newable<std::remove_cv_t<R>, R>;
    else return false;
}

// The class of any method.
struct AnyClass;

template <bool IsMethod, class R, class... A> struct Invoker {
    template <class... V>
    BINDLINE_ALWAYS_INLINE BINDLINE_UNTYPED_CALLS static R run(const FunctionRef &function, Frame &frame,
                                                               V &&...values) {
        const Running running(frame, uses_python<R, V...>);
        return function.as<R (*)(A...)>()(static_cast<V &&>(values)...);
    }
};

template <class R, class... A> struct Invoker<true, R, void *, A...> {
    template <class... V>
    BINDLINE_ALWAYS_INLINE BINDLINE_UNTYPED_CALLS static R run(const FunctionRef &function, Frame &frame, void *self,
                                                               V &&...values) {
        const Running running(frame, false);
        return (static_cast<AnyClass *>(self)->*function.as<R (AnyClass::*)(A...)>())(static_cast<V &&>(values)...);
    }
};

// `R` and `A` are erased as far as they can be.
template <class Indices, bool IsMethod, class R, class... A> struct Signature;
template <std::size_t... I, bool IsMethod, class R, class... A>
struct Signature<std::index_sequence<I...>, IsMethod, R, A...> : Slot<I, A>... {
    using Own = Invoker<IsMethod, typename Passed<R>::type, typename Passed<A>::type...>;

    BINDLINE_NOINLINE BINDLINE_UNTYPED_CALLS static PyObject *convert([[maybe_unused]] const Call &call,
                                                                      const FunctionRef &function, Frame &frame) {
        [[maybe_unused]] Signature slots;
        if (!(slots.Slot<I, A>::fill(call, function, frame) && ...)) return nullptr;
        if constexpr (std::is_void_v<R>) {
            Own::run(function, frame, slots.Slot<I, A>::get(frame)...);
            return none().release().ptr();
        } else if constexpr (is_word<R>) {
            const auto word = Own::run(function, frame, slots.Slot<I, A>::get(frame)...);
            return checked(function.erasures[sizeof...(A)]->cast(&word, call.callee.policy, call.parent()));
        } else if constexpr (is_new_object<R>()) {
            return Caster<R>::own(new std::remove_cv_t<R>(Own::run(function, frame, slots.Slot<I, A>::get(frame)...)))
                .ptr();
        } else if constexpr (is_bound_class<R> && std::is_rvalue_reference_v<R>) {
            // As an lvalue, so that an object which has a wrapper keeps it.
            const auto &object = Own::run(function, frame, slots.Slot<I, A>::get(frame)...);
            return checked(Caster<R>::cast(object, Policy::move, call.parent()));
        } else {
            constexpr bool is_temporary_object = is_bound_class<R> && !std::is_reference_v<R> && !std::is_pointer_v<R>;
            const Policy policy = is_temporary_object ? Policy::move : call.callee.policy;
            return checked(Caster<typename Returned<R>::type>::cast(
                Own::run(function, frame, slots.Slot<I, A>::get(frame)...), policy, call.parent()));
        }
    }
};

// The positions of those that are true, as far as the set has room.
constexpr Positions positions_of(std::initializer_list<bool> each) {
    Positions found = 0;
    Positions bit = 1;
    for (const bool is_set : each) {
        if (is_set) found |= bit;
        bit <<= 1;
    }
    return found;
}

// The target of any function of one type, but for the function's address. It is data, and so costs the compiler no
// code.
template <bool IsMethod, bool WritesSelf, class R, class... A> struct Prototype {
    using Erased = Signature<std::index_sequence_for<A...>, IsMethod, typename ErasedResult<R>::type,
                             typename ErasedArgument<A>::type...>;

    static constexpr TypeText types[] = {Described<caster_for<A>>::text...,
                                         Described<Caster<typename Returned<R>::type>>::text};
    static constexpr const Erasure *erasures[] = {ErasedArgument<A>::rest..., ErasedResult<R>::rest};
    static constexpr bool has_keywords = ends_with<RestOfKeywords, A...>(0);
    static constexpr Target target{Erased::convert,
                                   FunctionRef(&erasures[0]),
                                   types,
                                   sizeof...(A),
                                   WritesSelf,
                                   positions_of({std::is_pointer_v<typename Loaded<A>::type>...}),
                                   positions_of({is_plain_number<A>...}),
                                   ends_with<Rest, A...>(has_keywords ? 1 : 0),
                                   has_keywords,
                                   (holds_function<A> || ...)};
};

template <class R, class... A> Prototype<false, false, R, A...> prototype(R (*)(A...));
template <class R, class C, class... A> Prototype<true, true, R, C &, A...> prototype(R (C::*)(A...));
template <class R, class C, class... A> Prototype<true, false, R, const C &, A...> prototype(R (C::*)(A...) const);

// `function` points to the pointer, which has `size` bytes.
Target with_function(const Target &prototype, const void *function, std::size_t size);

template <class F> BINDLINE_ALWAYS_INLINE inline Target target(F function) {
    return with_function(decltype(prototype(function))::target, &function, sizeof function);
}

// A function with the type that it has here. Only among overloads does `Usual` pick.
template <class Usual, class F = Usual> F *usually(F *function) { return function; }
template <class Usual, class F = Usual, class C> F C::*usually(F C::*method) { return method; }

BINDLINE_END()
