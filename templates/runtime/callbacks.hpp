// Calls from C++ into Python: their arguments and results, and `std::function`.
#pragma once

#include "arguments.hpp"

#include <functional>
#include <map>
#include <string_view>
#include <tuple>

namespace bindline BINDLINE_HIDDEN {

template <class T, class = void> struct is_handle : std::false_type {};
template <class T> struct is_handle<T, std::enable_if_t<std::is_base_of_v<handle_caster<T>, BINDLINE_CASTERS::type_caster<T>>>> : std::true_type {};

// Whether Python sees the C++ object itself, and not a converted copy.
template <class Qualified> constexpr bool has_identity() {
    using T = std::remove_cv_t<Qualified>;
    if constexpr (!std::is_class_v<T> && !std::is_union_v<T>) return false;
    else if constexpr (is_handle<T>::value) return true;
    else return is_bound_class<T>;
}

// A converted value that C++ expects to be changed. Python returns its new value.
template <class A> constexpr bool is_written() {
    using Target = std::remove_pointer_t<std::remove_reference_t<A>>;
    if constexpr (std::is_const_v<Target> || std::is_function_v<Target> || has_identity<Target>()) return false;
    else if constexpr (std::is_pointer_v<bare<A>>) return std::is_class_v<Target>;
    else return std::is_lvalue_reference_v<A>;
}

BINDLINE_ONCE Object adopted(Handle made, Access access) {
    Object wrapper = steal(made.ptr());
    adopt(wrapper, access, {});
    return wrapper;
}

template <class T> Object reference_to(T *object) { return adopted(Caster<T>::cast(object, Policy::reference, Handle()), std::is_const_v<T> ? Access::read_only : Access::writable); }

template <class A> Object to_python(A &&value) {
    using T = bare<A>;
    using Target = std::remove_cv_t<std::remove_pointer_t<T>>;
    if constexpr (std::is_same_v<T, const char *>) return value ? text_or_bytes(value, std::strlen(value)) : none();
    else if constexpr (std::is_same_v<T, char>) return to_object(Character(value));
    else if constexpr (std::is_pointer_v<T> && has_identity<Target>()) return reference_to(value);
    else if constexpr (std::is_pointer_v<T> && std::is_class_v<Target>) return to_object(copy_of(value));
    else if constexpr (std::is_pointer_v<T>) return wrap_pointer(pointer(value));
    else if constexpr (std::is_lvalue_reference_v<A> && has_identity<T>()) return reference_to(std::addressof(value));
    else if constexpr (has_identity<T>()) return to_object(std::forward<A>(value), Policy::move);
    else return to_object(std::forward<A>(value));
}

template <class T> long long as_length([[maybe_unused]] const T &value) {
    if constexpr (std::is_integral_v<T>) return static_cast<long long>(value);
    else return -1;
}

// Text that comes with its length need not end in a zero. A negative length says that it does.
template <std::size_t I, class... A> Object argument_to_python(std::tuple<A &&...> &arguments, [[maybe_unused]] const TextLengths &lengths, [[maybe_unused]] const long long *numbers) {
    using T = bare<std::tuple_element_t<I, std::tuple<A &&...>>>;
    if constexpr (std::is_same_v<T, const char *>) {
        for (auto [text, length] : lengths) {
            if (text == I && length < sizeof...(A) && numbers[length] >= 0 && std::get<I>(arguments)) return text_or_bytes(std::get<I>(arguments), std::size_t(numbers[length]));
        }
    } else if constexpr (std::is_pointer_v<T>) {
        for (auto [array, count] : lengths) {
            if (array == I && count < sizeof...(A) && numbers[count] >= 0) return with_count(to_python(std::get<I>(std::move(arguments))), std::size_t(numbers[count]));
        }
    }
    return to_python(std::get<I>(std::move(arguments)));
}

// The values behind the references that an object's overrides have returned, by method.
class Results {
public:
    // A value stays until its method has returned this many others.
    static constexpr std::size_t most = 256;

    BINDLINE_NOINLINE Results() {}
    Results(const Results &) = default;
    Results &operator=(const Results &) = default;
    BINDLINE_NOINLINE ~Results() {}

    template <class T> T &add(const char *method, T value) {
        std::shared_ptr<void> &slot = rings[{method, &typeid(T)}];
        if (!slot) slot = std::make_shared<Ring<T>>();
        auto &[values, next] = *static_cast<Ring<T> *>(slot.get());
        if constexpr (std::is_same_v<T, std::string> || std::is_integral_v<T>) {
            if (auto known = std::find(values.begin(), values.end(), value); known != values.end()) return **known;
        }
        return (values.size() < most ? values.emplace_back() : values[next++ % most]).emplace(std::move(value));
    }

private:
    template <class T> using Ring = std::pair<std::deque<std::optional<T>>, std::size_t>;
    std::map<std::pair<const char *, const std::type_info *>, std::shared_ptr<void>> rings;
};

// A Python callable, and what a call to it needs.
struct Callable {
    Handle function;
    // It outlives what C++ does with the result. Without one, that is kept for good.
    Handle keeper;
    const TextLengths &lengths;
    Results *results;
    const char *name;
    bool may_throw;
};

// Whether a converted value holds addresses inside the Python objects that it was made from.
template <class T> constexpr bool points_to_python = std::is_pointer_v<T>;
template <template <class...> class Template, class... A> constexpr bool points_to_python<Template<A...>> =
    std::is_same_v<Template<A...>, std::string_view> || (points_to_python<A> || ...);

template <class R> R from_python([[maybe_unused]] Object value, [[maybe_unused]] const Callable &callable) {
    using T = bare<R>;
    using Target = std::remove_pointer_t<std::remove_reference_t<R>>;
    const Collecting frame;
    [[maybe_unused]] auto keep = [&](bool is_pointed_to) {
        const Keeper keeper(callable.keeper);
        const bool deep = !std::is_trivially_destructible_v<std::conditional_t<std::is_class_v<R>, R, int>>;
        auto keep_one = [&](Handle each) { is_pointed_to ? keeper.keep(each) : keeper.inherit(each, deep); };
        keep_one(value);
        for (const auto &each : frame.noted().stand_ins) keep_one(each.second);
    };
    if constexpr (std::is_void_v<R>) return;
    else if constexpr ((std::is_pointer_v<R> || std::is_reference_v<R>) && has_identity<std::remove_cv_t<Target>>()) {
        // `cast` would ask for traits of a handle's incomplete type.
        Caster<R> caster;
        if (!caster.load(value, true)) throw type_error("C++ cannot take a result of type " + class_label(value));
        keep(true);
        return cast_op<R>(caster);
    } else if constexpr (std::is_pointer_v<R>) {
        using Memory = std::conditional_t<std::is_same_v<T, const char *>, CString, Buffer<Target>>;
        Memory memory = to_cxx<Memory>(value);
        keep(true);
        return memory.data();
    } else {
        T converted = to_cxx<std::conditional_t<std::is_same_v<T, char>, Character, T>>(value);
        keep(points_to_python<T>);
        if constexpr (std::is_reference_v<R>) return static_cast<R>(callable.results->add(callable.name, std::move(converted)));
        else return converted;
    }
}

template <class A> void write_back([[maybe_unused]] std::remove_reference_t<A> &target, [[maybe_unused]] const Tuple &values, [[maybe_unused]] std::size_t &next) {
    if constexpr (is_written<A>() && std::is_pointer_v<bare<A>>) {
        if (target) *target = to_cxx<std::remove_pointer_t<bare<A>>>(values[next]);
        ++next;
    } else if constexpr (is_written<A>()) target = to_cxx<bare<A>>(values[next++]);
}

BINDLINE_ONCE Object call_with(Handle function, Tuple given) {
    const Tuple arguments = std::move(given);
    return steal(or_sleep_at_exit([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); }));
}

template <class R, class... A, std::size_t... I>
R call_with_tuple(const Callable &callable, [[maybe_unused]] std::tuple<A &&...> arguments, std::index_sequence<I...>) {
    [[maybe_unused]] const long long numbers[] = {as_length(std::get<I>(arguments))..., 0};
    Tuple given = tuple_of(argument_to_python<I, A...>(arguments, callable.lengths, numbers)...);
    const Loans loans(given);
    constexpr std::size_t written = (std::size_t(is_written<A>()) + ... + 0);
    [[maybe_unused]] const Object changed[] = {(is_written<A>() ? share(given[I]) : Object())..., Object()};
    Object result = call_with(callable.function, std::move(given));
    if constexpr (written > 0) {
        if (auto is_mutable = [](Handle each) { return !each || PyList_Check(each.ptr()) || PyDict_Check(each.ptr()) || PySet_Check(each.ptr()); };
            (std::is_void_v<R> ? result.is_none() : !PyTuple_Check(result.ptr())) && std::all_of(std::begin(changed), std::end(changed), is_mutable)) {
            // Containers can be changed in place instead of being returned.
            List all;
            if (!std::is_void_v<R>) all.append(result);
            for (const Object &each : changed) each ? all.append(each) : void();
            const Tuple items(all);
            result = items.size() == 1 ? share(items[0]) : Object(items);
        }
        // As in the other direction: `(result, changed...)`, or the changed value alone if the result is void.
        std::size_t next = !std::is_void_v<R>;
        Tuple values = next + written == 1 ? tuple_of(result) : PyTuple_Check(result.ptr()) ? Tuple(result) : Tuple();
        if (values.size() != next + written) {
            throw type_error("the callback must return a tuple of " + std::to_string(next + written) + ": its result if it has one, then each argument that C++ passes by non-const reference");
        }
        (write_back<A>(std::get<I>(arguments), values, next), ...);
        result = share(values[0]);
    }
    return from_python<R>(std::move(result), callable);
}

// Needs the GIL.
template <class R, class... A> R call_python(const Callable &callable, A &&...arguments) {
    const InPython python;
    return guarded<R>(callable.function, callable.may_throw, [&]() -> R {
        return call_with_tuple<R, A...>(callable, std::forward_as_tuple(std::forward<A>(arguments)...), std::index_sequence_for<A...>());
    });
}

// Calls a `std::function` that C++ has given to Python, as a binding would be called.
template <class R, class... A> Object call_stored(const std::function<R(A...)> &stored, Arguments given) {
    using Stored = const std::function<R(A...)> *;
    static const Binding *const binding = new Binding(target(+[](A... arguments) -> R {
        return (*static_cast<Stored>(this_thread().frame->outer->stored))(std::forward<A>(arguments)...);
    }), {Policy::automatic_reference});
    Collecting holder;
    holder.stored = &stored;
    return steal(dispatch_anywhere(*binding, given));
}

// A Python callable inside a `std::function`, which C++ may copy, call and destroy on any thread.
template <class R, class... A> struct PythonFunction {
    Held function;
    TextLengths lengths;
    std::shared_ptr<Results> results = std::is_reference_v<R> ? std::make_shared<Results>() : nullptr;
    CallsPython counted{};

    R operator()(A... arguments) const {
        const Gil gil;
        if (!gil) return after_exit<R>();
        // The callback may replace itself, and with that destroy this object.
        const Object own = share(function.get());
        const std::shared_ptr<Results> kept = results;
        return call_python<R>({own, {}, lengths, kept.get(), nullptr, true}, std::forward<A>(arguments)...);
    }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
// A callback gets the very objects that C++ passes by reference.
template <class R, class... A> struct type_caster<std::function<R(A...)>> : bindline::ValueCaster<std::function<R(A...)>> {
    using Function = std::function<R(A...)>;
    static constexpr auto name = const_name("collections.abc.Callable");

    bool load(bindline::Handle source, bool convert) {
        if (source.is_none()) return convert;
        if (!PyCallable_Check(source.ptr())) return false;
        this->value = bindline::PythonFunction<R, A...>{bindline::hold(source), bindline::loading_text_lengths()};
        return true;
    }
    static bindline::Handle cast(const Function &source, bindline::Policy, bindline::Handle) {
        if (!source) return bindline::none().release();
        if (auto *python = source.template target<bindline::PythonFunction<R, A...>>()) return bindline::Handle(python->function.get()).inc_ref();
        return bindline::native([source](bindline::Arguments given) { return bindline::call_stored(source, given); }).release();
    }
};
BINDLINE_END_CASTERS
