// Calls from C++ into Python: their arguments and results, and `std::function`.
#pragma once

#include "arguments.hpp"

#include <functional>
#include <map>
#include <string_view>
#include <tuple>

namespace bindline BINDLINE_HIDDEN {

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

BINDLINE_ONCE void keep_result(Handle value, const Frame &frame, const Callable &callable, bool is_pointed_to, bool deep) {
    const Keeper keeper(callable.keeper);
    auto keep = [&](Handle each) { is_pointed_to ? keeper.keep(each) : keeper.inherit(each, deep); };
    keep(value);
    for (const auto &each : frame.noted().stand_ins) keep(each.second);
}

[[noreturn]] BINDLINE_ONCE void refuse_result(Handle value) { throw type_error("C++ cannot take a result of type " + class_label(value)); }

template <class R> R from_python([[maybe_unused]] Object value, [[maybe_unused]] const Callable &callable) {
    using T = bare<R>;
    using Target = std::remove_pointer_t<std::remove_reference_t<R>>;
    const Collecting frame;
    [[maybe_unused]] constexpr bool deep = !std::is_trivially_destructible_v<std::conditional_t<std::is_class_v<R>, R, int>>;
    if constexpr (std::is_void_v<R>) return;
    else if constexpr ((std::is_pointer_v<R> || std::is_reference_v<R>) && has_identity<std::remove_cv_t<Target>>()) {
        // `cast` would ask for traits of a handle's incomplete type.
        Caster<R> caster;
        if (!caster.load(value, true)) refuse_result(value);
        keep_result(value, frame, callable, true, deep);
        return cast_op<R>(caster);
    } else if constexpr (std::is_pointer_v<R>) {
        using Memory = std::conditional_t<std::is_same_v<T, const char *>, CString, Buffer<Target>>;
        Memory memory = to_cxx<Memory>(value);
        keep_result(value, frame, callable, true, deep);
        return memory.data();
    } else {
        T converted = to_cxx<std::conditional_t<std::is_same_v<T, char>, Character, T>>(value);
        keep_result(value, frame, callable, points_to_python<T>, deep);
        if constexpr (std::is_reference_v<R>) return static_cast<R>(callable.results->add(callable.name, std::move(converted)));
        else return converted;
    }
}

// How one type of argument goes to Python.
struct Giving {
    Object (*convert)(void *);
    // Null but for an integer.
    long long (*as_length)(const void *);
    // Null unless C++ expects it to be changed.
    void (*write_back)(void *, Handle);
    bool is_text, is_pointer;
};

struct Given {
    void *value;
    const Giving *how;
};

template <class A> BINDLINE_NOINLINE Object give(void *value) { return to_python(static_cast<A &&>(*reinterpret_cast<std::remove_reference_t<A> *>(value))); }
template <class T> BINDLINE_NOINLINE long long as_length(const void *value) { return static_cast<long long>(*static_cast<const T *>(value)); }

template <class A> void write_back(void *argument, Handle value) {
    auto &target = *static_cast<std::remove_reference_t<A> *>(argument);
    if constexpr (!std::is_pointer_v<bare<A>>) target = to_cxx<bare<A>>(value);
    else if (target) *target = to_cxx<std::remove_pointer_t<bare<A>>>(value);
}

template <class A> constexpr Giving giving_of() {
    Giving how{give<A>, nullptr, nullptr, std::is_same_v<bare<A>, const char *>, std::is_pointer_v<bare<A>>};
    if constexpr (std::is_integral_v<bare<A>>) how.as_length = as_length<bare<A>>;
    if constexpr (is_written<A>()) how.write_back = write_back<A>;
    return how;
}
template <class A> inline constexpr Giving giving = giving_of<A>();

template <class A> BINDLINE_ALWAYS_INLINE inline Given given_as(std::remove_reference_t<A> &value) {
    return {const_cast<void *>(reinterpret_cast<const volatile void *>(std::addressof(value))), &giving<A>};
}

// One call into Python. What it lends stays usable while this lives.
class Calling {
public:
    BINDLINE_NOINLINE Calling(const Callable &callable, std::initializer_list<Given> own) : function(callable.function), arguments(own), converted(convert_all(callable.lengths)), loans(converted) {}
    BINDLINE_NOINLINE ~Calling() {}

    BINDLINE_NOINLINE Object result(bool is_void) {
        std::vector<Object> changed;
        for (std::size_t at = 0; at < arguments.size(); ++at) {
            if (arguments.begin()[at].how->write_back) changed.push_back(share(converted[at]));
        }
        Object returned = call_once();
        return changed.empty() ? returned : write_all_back(std::move(returned), changed, is_void);
    }

private:
    // Text that comes with its length need not end in a zero. A negative length says that it does.
    Object convert(std::size_t at, const TextLengths &lengths) const {
        const auto [value, how] = arguments.begin()[at];
        for (auto [array, counter] : lengths) {
            if (array != at || !how->is_pointer || counter >= arguments.size()) continue;
            const Given &number = arguments.begin()[counter];
            const long long count = number.how->as_length ? number.how->as_length(number.value) : -1;
            if (count < 0) continue;
            if (!how->is_text) return with_count(how->convert(value), std::size_t(count));
            if (const char *text = *static_cast<const char **>(value)) return text_or_bytes(text, std::size_t(count));
        }
        return how->convert(value);
    }

    Tuple convert_all(const TextLengths &lengths) const {
        Tuple all(nullptr, arguments.size());
        for (std::size_t at = 0; at < arguments.size(); ++at) PyTuple_SetItem(all.ptr(), Py_ssize_t(at), convert(at, lengths).release().ptr());
        return all;
    }

    Object call_once() {
        const Tuple passed = std::move(converted);
        return steal(or_sleep_at_exit([&] { return PyObject_CallObject(function.ptr(), passed.ptr()); }));
    }

    Object write_all_back(Object returned, const std::vector<Object> &changed, bool is_void) const {
        auto is_mutable = [](Handle each) { return PyList_Check(each.ptr()) || PyDict_Check(each.ptr()) || PySet_Check(each.ptr()); };
        if ((is_void ? returned.is_none() : !PyTuple_Check(returned.ptr())) && std::all_of(changed.begin(), changed.end(), is_mutable)) {
            // Containers can be changed in place instead of being returned.
            List all;
            if (!is_void) all.append(returned);
            for (const Object &each : changed) all.append(each);
            const Tuple items(all);
            returned = items.size() == 1 ? share(items[0]) : Object(items);
        }
        // As in the other direction: `(result, changed...)`, or the changed value alone if the result is void.
        std::size_t next = !is_void;
        const std::size_t count = next + changed.size();
        const Tuple values = count == 1 ? tuple_of(returned) : PyTuple_Check(returned.ptr()) ? Tuple(returned) : Tuple();
        if (values.size() != count) {
            throw type_error("the callback must return a tuple of " + std::to_string(count) + ": its result if it has one, then each argument that C++ passes by non-const reference");
        }
        for (const auto &[value, how] : arguments) {
            if (how->write_back) how->write_back(value, values[next++]);
        }
        return share(values[0]);
    }

    Handle function;
    std::initializer_list<Given> arguments;
    Tuple converted;
    const Loans loans;
};

template <class R> void receive(Object value, const Callable &callable, void *result) { *static_cast<R *>(result) = from_python<R>(std::move(value), callable); }

// `convert` is given the result while what the call has lent is still usable.
template <class R, class Convert, class... More> R call_and_convert(const Callable &callable, std::initializer_list<Given> arguments, bool is_void, Convert *convert, More *...more) {
    const InPython python;
    return guarded<R>(callable.function, callable.may_throw, [&]() -> R {
        Calling calling(callable, arguments);
        return convert(calling.result(is_void), callable, more...);
    });
}

// All scalar results share this code.
BINDLINE_ONCE void call_for_scalar(const Callable &callable, std::initializer_list<Given> arguments, void (*convert)(Object, const Callable &, void *), void *result) {
    call_and_convert<void>(callable, arguments, false, convert, result);
}

// Needs the GIL.
template <class R> BINDLINE_NOINLINE R call_python(const Callable &callable, std::initializer_list<Given> arguments) {
    if constexpr (std::is_scalar_v<R>) {
        std::remove_cv_t<R> result{};
        return call_for_scalar(callable, arguments, receive<std::remove_cv_t<R>>, &result), result;
    } else {
        return call_and_convert<R>(callable, arguments, std::is_void_v<R>, from_python<R>);
    }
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
        return call_python<R>({own, {}, lengths, kept.get(), nullptr, true}, {given_as<A>(arguments)...});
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
