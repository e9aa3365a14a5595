// A C++ function with the code that converts for it. A signature costs the compiler one function.
#pragma once

#include "extras.hpp"

namespace bindline BINDLINE_HIDDEN {

// A pointer to a function or method, or anything else that is as small.
struct Callee {
    void *words[2] = {};

    Callee() = default;
    template <class F> explicit Callee(F pointer) {
        static_assert(sizeof pointer <= sizeof words);
        std::memcpy(words, &pointer, sizeof pointer);
    }
    template <class F> F as() const {
        F pointer;
        std::memcpy(&pointer, words, sizeof pointer);
        return pointer;
    }
};

// A C++ function with the code that converts for it, which gives null for arguments that are not for it.
struct Target {
    PyObject *(*convert)(const Call &, const Callee &, Frame &);
    Callee callee;
    // The result's is the last.
    const TypeText *types;
    std::size_t count;
    Positions written = 0, nullable = 0, numbers = 0;
};

// A result that failed to convert.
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

// Any sequence, as a parameter.
struct Sequence : Tuple {
    using Tuple::Tuple;
};

// An argument must be an integer, and not merely equal to one, so that it leaves a later overload its numbers.
template <class A> constexpr bool may_convert = !std::is_integral_v<std::decay_t<A>> || std::is_same_v<std::decay_t<A>, bool> || std::is_same_v<A, char>;

template <class... T> constexpr bool uses_python = (is_python_object<bare<T>> || ...);

// Holds one argument. A bound object is only an address, so its class costs the compiler nothing.
template <class A, class = void> struct Loader {
    caster_for<A> caster;

    BINDLINE_ALWAYS_INLINE bool load(PyObject *source, bool convert) { return caster.load(source, may_convert<A> && convert); }
    BINDLINE_ALWAYS_INLINE decltype(auto) get(Frame &) { return cast_op<typename Loaded<A>::type>(std::move(caster)); }
};

template <class A> struct Loader<A, std::enable_if_t<is_bound_class<A> && !std::is_pointer_v<std::remove_pointer_t<bare<A>>> && !(std::is_reference_v<A> && std::is_pointer_v<bare<A>>)>> {
    using T = std::remove_cv_t<std::remove_pointer_t<bare<A>>>;
    void *object;

    BINDLINE_ALWAYS_INLINE bool load(PyObject *source, bool convert) {
        return load_argument(cached_bound<T>, typeid(T), source, convert, object) && (std::is_pointer_v<bare<A>> || object);
    }
    BINDLINE_ALWAYS_INLINE decltype(auto) get(Frame &) {
        if constexpr (std::is_pointer_v<bare<A>>) return static_cast<T *>(object);
        else if constexpr (std::is_rvalue_reference_v<A>) return std::move(*static_cast<T *>(object));
        else return *static_cast<T *>(object);
    }
};

template <> struct Loader<Unbuilt> {
    bool load(PyObject *, bool) { return true; }
    Unbuilt get(Frame &frame) { return {frame.construction}; }
};

// A result that can be constructed where its wrapper will have it.
template <class R> constexpr bool is_new_object() {
    if constexpr (std::is_class_v<R> && is_bound_class<R>) return is_newable<std::remove_cv_t<R>, R>;
    else return false;
}

template <std::size_t I, class A> struct Slot : Loader<A> {};

template <class R, class F, class... V> BINDLINE_ALWAYS_INLINE inline R run(Frame &frame, F *function, V &&...values) {
    const Running running(frame, uses_python<R, V...>);
    return function(static_cast<V &&>(values)...);
}

template <class R, class F, class C, class Self, class... V> BINDLINE_ALWAYS_INLINE inline R run(Frame &frame, F C::*method, Self &self, V &&...values) {
    const Running running(frame, false);
    return (self.*method)(static_cast<V &&>(values)...);
}

template <class Indices, class F, class R, class... A> struct Signature;
template <std::size_t... I, class F, class R, class... A> struct Signature<std::index_sequence<I...>, F, R, A...> : Slot<I, A>... {
    using Result = Caster<typename Returned<R>::type>;
    static constexpr Positions nullable = ((I < 64 && std::is_pointer_v<typename Loaded<A>::type> ? Positions(1) << I % 64 : 0) | ... | 0);
    static constexpr Positions numbers = ((I < 64 && is_plain_number<A> ? Positions(1) << I % 64 : 0) | ... | 0);
    static constexpr TypeText types[] = {Described<caster_for<A>>::text..., Described<Result>::text};

    static PyObject *convert(const Call &call, const Callee &callee, Frame &frame) {
        F function;
        std::memcpy(&function, callee.words, sizeof function);
        [[maybe_unused]] Signature slots;
        if (!((frame.loading = I, slots.Slot<I, A>::load(call.args[I], call.convertible >> I % 64 & 1)) && ...)) return nullptr;
        if constexpr (std::is_void_v<R>) {
            run<R>(frame, function, slots.Slot<I, A>::get(frame)...);
            return none().release().ptr();
        } else if constexpr (is_new_object<R>()) {
            using T = std::remove_cv_t<R>;
            return wrap_new(required_bound(cached_bound<T>, typeid(T)), new T(run<R>(frame, function, slots.Slot<I, A>::get(frame)...))).ptr();
        } else {
            const Policy policy = std::is_lvalue_reference_v<R> || std::is_pointer_v<R> || !is_bound_class<R> ? call.effects.policy : Policy::move;
            return checked(Result::cast(run<R>(frame, function, slots.Slot<I, A>::get(frame)...), policy, call.parent()));
        }
    }
};

// The target of any function of the type `F`, but for its callee. It is data, and so costs the compiler no code.
template <class F, Positions Written, class R, class... A> struct Prototype {
    using Own = Signature<std::index_sequence_for<A...>, F, R, A...>;
    static constexpr Target target{Own::convert, {}, Own::types, sizeof...(A), Written, Own::nullable, Own::numbers};
};

template <class R, class... A> Prototype<R (*)(A...), 0, R, A...> prototype(R (*)(A...));
template <class R, class C, class... A> Prototype<R (C::*)(A...), 1, R, C &, A...> prototype(R (C::*)(A...));
template <class R, class C, class... A> Prototype<R (C::*)(A...) const, 0, R, const C &, A...> prototype(R (C::*)(A...) const);

BINDLINE_ONCE Target with_callee(const Target &prototype, const void *function, std::size_t size) {
    Target target = prototype;
    std::memcpy(target.callee.words, function, size);
    return target;
}

template <class F> BINDLINE_ALWAYS_INLINE inline Target target(F function) { return with_callee(decltype(prototype(function))::target, &function, sizeof function); }
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<bindline::Unbuilt> {
    static constexpr auto name = const_name("object");
};

template <> struct type_caster<bindline::Sequence> : bindline::ValueCaster<bindline::Sequence> {
    static constexpr auto name = const_name("collections.abc.Sequence");

    bool load(bindline::Handle source, bool) { return bindline::is_sequence(source) && (value = bindline::Sequence(source), true); }
};
BINDLINE_END_CASTERS
