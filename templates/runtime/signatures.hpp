// A C++ function with the code that converts for it. A signature costs the compiler at most one function.
#pragma once

#include "erasure.hpp"

namespace bindline BINDLINE_HIDDEN {

// A pointer to a function or method, or anything else that is as small.
struct Callee {
    void *words[2] = {};
    // For each parameter, and then the result.
    const Erasure *const *erasures = nullptr;

    constexpr explicit Callee(const Erasure *const *own) : erasures(own) {}
    template <class F> explicit Callee(F pointer) {
        static_assert(sizeof pointer <= sizeof words);
        std::memcpy(words, &pointer, sizeof pointer);
    }
    template <class F> BINDLINE_ALWAYS_INLINE F as() const {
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

    BINDLINE_ALWAYS_INLINE bool load(PyObject *source, bool convert, const Erasure *) { return caster.load(source, may_convert<A> && convert); }
    BINDLINE_ALWAYS_INLINE decltype(auto) get(Frame &) { return cast_op<typename Loaded<A>::type>(std::move(caster)); }
};

// An object by value, or as an rvalue.
template <class A> struct Loader<A, std::enable_if_t<erasable_as<bare<A> *> == Shape::object>> {
    void *object;

    BINDLINE_ALWAYS_INLINE bool load(PyObject *source, bool convert, const Erasure *) { return load_argument(cached_bound<bare<A>>, typeid(A), source, convert, object) && object; }
    BINDLINE_ALWAYS_INLINE decltype(auto) get(Frame &) { return static_cast<std::conditional_t<std::is_rvalue_reference_v<A>, A, bare<A> &>>(*static_cast<bare<A> *>(object)); }
};

BINDLINE_ONCE bool load_erased(const Erasure &own, PyObject *source, bool convert, void *&object) { return load_argument(own.bound, *own.type, source, convert, object); }

template <bool IsPointer> struct Loader<AnyObject<IsPointer>> {
    void *object;

    BINDLINE_ALWAYS_INLINE bool load(PyObject *source, bool convert, const Erasure *own) { return load_erased(*own, source, convert, object) && (IsPointer || object); }
    BINDLINE_ALWAYS_INLINE void *get(Frame &) { return object; }
};

template <class T> struct Loader<AnyWord<T>> {
    T word;

    BINDLINE_ALWAYS_INLINE bool load(PyObject *source, bool convert, const Erasure *own) { return own->load(source, convert, &word); }
    BINDLINE_ALWAYS_INLINE T get(Frame &) { return word; }
};

template <> struct Loader<Unbuilt> {
    bool load(PyObject *, bool, const Erasure *) { return true; }
    Unbuilt get(Frame &frame) { return {frame.construction}; }
};

// A result that can be constructed where its wrapper will have it.
template <class R> constexpr bool is_new_object() {
    if constexpr (std::is_class_v<R> && is_bound_class<R>) return is_newable<std::remove_cv_t<R>, R>;
    else return false;
}

template <std::size_t I, class A> struct Slot : Loader<A> {};

// The class of any method.
struct AnyClass;

template <bool IsMethod, class R, class... A> struct Invoker {
    template <class... V> BINDLINE_ALWAYS_INLINE BINDLINE_UNTYPED_CALLS static R run(const Callee &callee, Frame &frame, V &&...values) {
        const Running running(frame, uses_python<R, V...>);
        return callee.as<R (*)(A...)>()(static_cast<V &&>(values)...);
    }
};

template <class R, class... A> struct Invoker<true, R, void *, A...> {
    template <class... V> BINDLINE_ALWAYS_INLINE BINDLINE_UNTYPED_CALLS static R run(const Callee &callee, Frame &frame, void *self, V &&...values) {
        const Running running(frame, false);
        return (static_cast<AnyClass *>(self)->*callee.as<R (AnyClass::*)(A...)>())(static_cast<V &&>(values)...);
    }
};

// `R` and `A` are erased as far as they can be.
template <class Indices, bool IsMethod, class R, class... A> struct Signature;
template <std::size_t... I, bool IsMethod, class R, class... A> struct Signature<std::index_sequence<I...>, IsMethod, R, A...> : Slot<I, A>... {
    using Own = Invoker<IsMethod, typename Passed<R>::type, typename Passed<A>::type...>;

    BINDLINE_NOINLINE BINDLINE_UNTYPED_CALLS static PyObject *convert(const Call &call, const Callee &callee, Frame &frame) {
        [[maybe_unused]] Signature slots;
        if (!((frame.loading = I, slots.Slot<I, A>::load(call.args[I], call.convertible >> I % 64 & 1, callee.erasures[I])) && ...)) return nullptr;
        if constexpr (std::is_void_v<R>) {
            Own::run(callee, frame, slots.Slot<I, A>::get(frame)...);
            return none().release().ptr();
        } else if constexpr (is_word<R>) {
            const auto word = Own::run(callee, frame, slots.Slot<I, A>::get(frame)...);
            return checked(callee.erasures[sizeof...(A)]->cast(&word, call.effects.policy, call.parent()));
        } else if constexpr (is_new_object<R>()) {
            using T = std::remove_cv_t<R>;
            return wrap_new(required_bound(cached_bound<T>, typeid(T)), new T(Own::run(callee, frame, slots.Slot<I, A>::get(frame)...))).ptr();
        } else {
            const Policy policy = std::is_lvalue_reference_v<R> || std::is_pointer_v<R> || !is_bound_class<R> ? call.effects.policy : Policy::move;
            return checked(Caster<typename Returned<R>::type>::cast(Own::run(callee, frame, slots.Slot<I, A>::get(frame)...), policy, call.parent()));
        }
    }
};

template <bool IsMethod, class R, class... A> using SignatureOf = Signature<std::index_sequence_for<A...>, IsMethod, R, A...>;

// A bit for each that is true, as far as there are bits.
constexpr Positions positions_of(std::initializer_list<bool> each) {
    Positions found = 0, bit = 1;
    for (bool is_set : each) found |= is_set ? bit : 0, bit <<= 1;
    return found;
}

// The target of any function of one type, but for its callee. It is data, and so costs the compiler no code.
template <bool IsMethod, Positions Written, class R, class... A> struct Prototype {
    static constexpr TypeText types[] = {Described<caster_for<A>>::text..., Described<Caster<typename Returned<R>::type>>::text};
    static constexpr const Erasure *erasures[] = {ErasedArgument<A>::rest..., ErasedResult<R>::rest};
    static constexpr Target target{SignatureOf<IsMethod, typename ErasedResult<R>::type, typename ErasedArgument<A>::type...>::convert, Callee(&erasures[0]), types, sizeof...(A), Written,
                                   positions_of({std::is_pointer_v<typename Loaded<A>::type>...}), positions_of({is_plain_number<A>...})};
};

template <class R, class... A> Prototype<false, 0, R, A...> prototype(R (*)(A...));
template <class R, class C, class... A> Prototype<true, 1, R, C &, A...> prototype(R (C::*)(A...));
template <class R, class C, class... A> Prototype<true, 0, R, const C &, A...> prototype(R (C::*)(A...) const);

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
