// A Python callable as the argument of a template, which says only by its use what it passes and expects.
//
// templates/probes/prelude.hpp has stand-ins for these, of the same names and sizes.
#pragma once

#include "bindline/callbacks/std-functions.hpp"

BINDLINE_BEGIN(callbacks)

// What the callable has returned. It becomes whatever C++ wants of it.
struct CallResult {
    Held value;

    template <class T> operator T() const {
        const Gil gil;
        if (!gil || !value) return after_exit<T>();
        return guarded<T>(value.get(), true, [&]() -> T {
            if constexpr (std::is_same_v<T, bool>) return PyObject_IsTrue(value.get()) > 0;
            else return to_cxx<T>(value.get());
        });
    }
};

template <class T, class = void> constexpr bool is_text_class = false;
template <class T> constexpr bool is_text_class<T, std::void_t<typename T::traits_type>> = true;

// What Python gets as a list, a dict, a set or an array, and so can change in place.
template <class T, class = void> constexpr bool is_changed_in_place = false;
template <class T>
constexpr bool is_changed_in_place<T, std::void_t<typename T::value_type, decltype(std::declval<T &>().size())>> =
    !is_text_class<T>;

// An object is lent, a container is written back, and anything else is only converted.
template <class A>
using Lent =
    std::conditional_t<is_bound_class<bare<A>> || (std::is_lvalue_reference_v<A> && is_changed_in_place<bare<A>>),
                       std::remove_reference_t<A> &, const std::decay_t<A> &>;

template <class R> struct Functor {
    Held function;
    SharedGroup group;

    template <class... A> R operator()(A &&...arguments) const {
        return PythonFunction<R, Lent<A>...>{function, {}, nullptr, group}(arguments...);
    }
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class R> constexpr bool holds_function<Functor<R>> = true;

template <> struct type_caster<CallResult> : ValueCaster<CallResult> {
    static constexpr auto name = const_name("object");

    bool load(Handle source, bool) {
        value.value = hold(source);
        return true;
    }
    static Handle cast(const CallResult &source, Policy, Handle) {
        return source.value ? Handle(source.value.get()).inc_ref() : none().release();
    }
};

template <class R> struct type_caster<Functor<R>> : ValueCaster<Functor<R>> {
    static constexpr auto name = const_name("collections.abc.Callable");

    bool load(Handle source, bool) {
        if (!PyCallable_Check(source.ptr())) return false;
        this->value = {hold(source), group_for_callable()};
        return true;
    }
    static Handle cast(const Functor<R> &source, Policy, Handle) { return Handle(source.function.get()).inc_ref(); }
};

BINDLINE_END_CASTERS
