// `std::function`, in both directions. A callback gets the very objects that C++ passes by reference.
#pragma once

#include "bindline/callbacks/calling.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/dispatch/calls.hpp"

#include <functional>

BINDLINE_BEGIN(callbacks)

// A Python callable inside a `std::function`, which C++ may copy, call and destroy on any thread.
template <class R, class... A> struct PythonFunction {
    Held function;
    TextLengths lengths;
    std::shared_ptr<Results> results = needs_results<R> ? std::make_shared<Results>() : nullptr;
    SharedGroup group = group_for_callable();

    R operator()(A... arguments) const {
        const Gil gil;
        if (!gil) return after_exit<R>();
        // The callback may replace itself, and with that destroy this object.
        const Object own = share(function.get());
        const std::shared_ptr<Results> kept = results;
        return call_python<R>({own, {}, lengths, kept.get(), nullptr, true, &group}, {given_as<A>(arguments)...});
    }
};

// A pointer for which there is no caster.
template <class T> struct RawPointer {
    T *address = nullptr;
};

// A type of a `std::function` that Python calls.
template <class T, class = void> struct Crossed {
    using Taken = T;
    using Given = T;

    static T &&passed(T &&taken) { return std::forward<T>(taken); }
    template <class Run> static T given(Run run) { return run(); }
};
template <> struct Crossed<void> {
    using Given = void;

    template <class Run> static void given(Run run) { run(); }
};
template <class T>
struct Crossed<T *, std::enable_if_t<std::is_void_v<T> || std::is_function_v<T> || std::is_pointer_v<T>>> {
    using Taken = RawPointer<T>;
    using Given = Address;

    static T *passed(RawPointer<T> taken) { return taken.address; }
    template <class Run> static Address given(Run run) { return address(run()); }
};

// The frame around that of the call has the function.
template <class R, class... A> typename Crossed<R>::Given run_stored(typename Crossed<A>::Taken... arguments) {
    const auto &stored = *static_cast<const std::function<R(A...)> *>(this_thread().frame->outer->subject);
    return Crossed<R>::given(
        [&]() -> R { return stored(Crossed<A>::passed(std::forward<typename Crossed<A>::Taken>(arguments))...); });
}

// Calls a `std::function` that C++ has given to Python, as a binding would be called.
template <class R, class... A> Object call_stored(const std::function<R(A...)> &stored, const Arguments &given) {
    static const Binding *const binding = new_binding(target(run_stored<R, A...>), {Policy::automatic_reference});
    Collecting holder;
    holder.subject = const_cast<std::function<R(A...)> *>(&stored);
    return steal(dispatch(*binding, given));
}

// A lambda that a function has returned.
template <class Signature> struct Closure {
    std::function<Signature> function;
};

template <class Signature, class Lambda> Closure<Signature> closure(Lambda lambda) {
    // A `std::function` could not hold one that can only be moved.
    return {[own = std::make_shared<Lambda>(std::move(lambda))](auto &&...values) -> decltype(auto) {
        return (*own)(std::forward<decltype(values)>(values)...);
    }};
}

// All that the running call has given to C++, to which a lambda's captures may point.
Object given_to_running_call();

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<RawPointer<T>> : ValueCaster<RawPointer<T>> {
    static constexpr auto name = const_name("Pointer | None");

    bool load(Handle source, bool) { return load_pointer(source, this->value.address); }
};

template <class R, class... A> struct type_caster<std::function<R(A...)>> : ValueCaster<std::function<R(A...)>> {
    static constexpr auto name = const_name("collections.abc.Callable");

    bool load(Handle source, bool convert) {
        if (source.is_none()) return convert;
        if (!PyCallable_Check(source.ptr())) return false;
        this->value = PythonFunction<R, A...>{hold(source), loading_text_lengths()};
        return true;
    }

    static Handle cast(const std::function<R(A...)> &source, Policy, Handle) {
        if (!source) return none().release();
        if (const auto *python = source.template target<PythonFunction<R, A...>>())
            return Handle(python->function.get()).inc_ref();
        return native([source](const Arguments &given) { return call_stored(source, given); }).release();
    }
};

template <class Signature> struct type_caster<Closure<Signature>> {
    static constexpr auto name = const_name("collections.abc.Callable");

    static Handle cast(const Closure<Signature> &source, Policy, Handle) {
        auto call = [captured = given_to_running_call(), stored = source.function](const Arguments &given) {
            return call_stored(stored, given);
        };
        return native(call).release();
    }
};

BINDLINE_END_CASTERS
