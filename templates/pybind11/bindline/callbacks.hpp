// Calls from C++ into Python: overridden virtual methods, `std::function` and C function pointers.
#pragma once

#include "arguments.hpp"

#include <functional>
#include <map>
#include <string_view>
#include <tuple>

namespace bindline __attribute__((visibility("hidden"))) {

template <class T, class = void> struct is_handle : std::false_type {};
template <class T> struct is_handle<T, std::enable_if_t<std::is_base_of_v<handle_caster<T>, py::detail::type_caster<T>>>> : std::true_type {};

// Whether Python sees the C++ object itself, and not a converted copy.
template <class T> constexpr bool has_identity() {
    if constexpr (!std::is_class_v<T> && !std::is_union_v<T>) return false;
    else if constexpr (is_handle<T>::value) return true;
    else return std::is_base_of_v<py::detail::type_caster_base<T>, py::detail::make_caster<T>>;
}

// A converted value that C++ expects to be changed. Python returns its new value.
template <class A> constexpr bool is_written() {
    using Target = std::remove_pointer_t<std::remove_reference_t<A>>;
    if constexpr (std::is_const_v<Target> || std::is_function_v<Target> || has_identity<Target>()) return false;
    else if constexpr (std::is_pointer_v<bare<A>>) return std::is_class_v<Target>;
    else return std::is_lvalue_reference_v<A>;
}

template <class T> py::object reference_to(T *object) {
    py::object wrapper = py::cast(object, py::return_value_policy::reference);
    adopt(wrapper, std::is_const_v<T> ? Access::read_only : Access::writable, {});
    return wrapper;
}

template <class A> py::object to_python(A &&value) {
    using T = bare<A>;
    using Target = std::remove_cv_t<std::remove_pointer_t<T>>;
    if constexpr (std::is_same_v<T, const char *>) return value ? text_or_bytes(value, std::strlen(value)) : py::none();
    else if constexpr (std::is_pointer_v<T> && has_identity<Target>()) return reference_to(value);
    else if constexpr (std::is_pointer_v<T> && std::is_class_v<Target>) return py::cast(copy_of(value));
    else if constexpr (std::is_pointer_v<T>) return wrap_pointer(pointer(value));
    else if constexpr (std::is_lvalue_reference_v<A> && has_identity<T>()) return reference_to(std::addressof(value));
    else if constexpr (has_identity<T>()) return py::cast(std::forward<A>(value), py::return_value_policy::move);
    else return py::cast(std::forward<A>(value));
}

template <class T> long long as_length([[maybe_unused]] const T &value) {
    if constexpr (std::is_integral_v<T>) return static_cast<long long>(value);
    else return -1;
}

// Text that comes with its length need not end in a zero. A negative length says that it does.
template <std::size_t I, class... A> py::object argument_to_python(std::tuple<A &&...> &arguments, [[maybe_unused]] const TextLengths &lengths, [[maybe_unused]] const long long *numbers) {
    if constexpr (std::is_same_v<bare<std::tuple_element_t<I, std::tuple<A &&...>>>, const char *>) {
        for (auto [text, length] : lengths) {
            if (text == I && length < sizeof...(A) && numbers[length] >= 0 && std::get<I>(arguments)) return text_or_bytes(std::get<I>(arguments), std::size_t(numbers[length]));
        }
    }
    return to_python(std::get<I>(std::move(arguments)));
}

// `keeper` outlives what C++ does with the result. Without one, that is kept for good.
template <class R> R from_python(py::object value, py::handle keeper) {
    using T = bare<R>;
    using Target = std::remove_pointer_t<std::remove_reference_t<R>>;
    if constexpr (std::is_void_v<R>) return;
    else if constexpr ((std::is_pointer_v<R> || std::is_reference_v<R>) && has_identity<std::remove_cv_t<Target>>()) {
        keep(keeper, value);
        // `cast` would ask for traits of a handle's incomplete type.
        py::detail::make_caster<R> caster;
        if (!caster.load(value, true)) throw py::type_error(std::string("C++ cannot take a result of type ") + Py_TYPE(value.ptr())->tp_name);
        return py::detail::cast_op<R>(caster);
    } else if constexpr (std::is_pointer_v<R>) {
        keep(keeper, value);
        return value.cast<std::conditional_t<std::is_same_v<T, const char *>, CString, Buffer<Target>>>().data();
    } else if constexpr (std::is_reference_v<R>) {
        // The reference stays valid until this thread's next call that returns the same type.
        thread_local std::optional<T> latest;
        return latest.emplace(value.cast<T>());
    } else {
        if constexpr (std::is_same_v<T, std::string_view>) keep(keeper, value);
        py::detail::loader_life_support temporaries;
        return value.cast<T>();
    }
}

template <class A> void write_back([[maybe_unused]] std::remove_reference_t<A> &target, [[maybe_unused]] const py::tuple &values, [[maybe_unused]] std::size_t &next) {
    if constexpr (is_written<A>() && std::is_pointer_v<bare<A>>) {
        if (target) *target = values[next].cast<std::remove_pointer_t<bare<A>>>();
        ++next;
    } else if constexpr (is_written<A>()) target = values[next++].cast<bare<A>>();
}

template <class R, class... A, std::size_t... I>
R call_with_tuple(py::handle function, py::handle keeper, [[maybe_unused]] const TextLengths &lengths, [[maybe_unused]] std::tuple<A &&...> arguments, std::index_sequence<I...>) {
    [[maybe_unused]] const long long numbers[] = {as_length(std::get<I>(arguments))..., 0};
    py::object result = function(argument_to_python<I, A...>(arguments, lengths, numbers)...);
    constexpr std::size_t written = (std::size_t(is_written<A>()) + ... + 0);
    if constexpr (written > 0) {
        // As in the other direction: `(result, changed...)`, or the changed value alone if the result is void.
        std::size_t next = !std::is_void_v<R>;
        py::tuple values = next + written == 1 ? py::tuple(py::make_tuple(result)) : py::isinstance<py::tuple>(result) ? py::tuple(result) : py::tuple();
        if (values.size() != next + written) {
            throw py::type_error("the callback must return a tuple of " + std::to_string(next + written) + ": its result if it has one, then each argument that C++ passes by non-const reference");
        }
        (write_back<A>(std::get<I>(arguments), values, next), ...);
        result = values[0];
    }
    return from_python<R>(std::move(result), keeper);
}

template <class R, class... A> R call_python(py::handle function, py::handle keeper, const TextLengths &lengths, A &&...arguments) {
    return call_with_tuple<R, A...>(function, keeper, lengths, std::forward_as_tuple(std::forward<A>(arguments)...), std::index_sequence_for<A...>());
}

// The Python override of a virtual method, if there is one. It holds the GIL while it lives.
class Override {
public:
    template <class T> Override(const T *object, const char *name, std::initializer_list<TextLength> given) : function(py::get_override(object, name)), lengths(given) {}
    explicit operator bool() const { return bool(function); }

    template <class R, class... A> R call(A &&...arguments) const {
        return call_python<R>(function, py::getattr(function, "__self__", py::handle()), lengths, std::forward<A>(arguments)...);
    }

    // For a `noexcept` method: an exception is printed, and the result is zero.
    template <class R, class... A> R call_noexcept(A &&...arguments) const noexcept {
        try {
            return call<R>(std::forward<A>(arguments)...);
        } catch (...) {
            py::detail::try_translate_exceptions();
            PyErr_WriteUnraisable(function.ptr());
        }
        if constexpr (std::is_void_v<R> || std::is_default_constructible_v<R>) return R();
        else std::terminate();
    }

private:
    py::gil_scoped_acquire gil;
    py::function function;
    TextLengths lengths;
};

// A base of the class that forwards the virtual methods of `Base` to Python.
template <class Base> struct Overriding : py::trampoline_self_life_support {
    static Override bindline_override(const Base *object, const char *name, std::initializer_list<TextLength> lengths = {}) { return {object, name, lengths}; }
};

[[noreturn]] inline void not_overridden(const char *name) {
    py::gil_scoped_acquire gil;
    PyErr_Format(PyExc_NotImplementedError, "%s is pure virtual, and the Python class does not override it", name);
    throw py::error_already_set();
}

// Tells a trampoline's forwarding constructor from its copy constructor.
struct Forward {};

// C++ gives a derived class no way to call a private method that it overrides. The Itanium ABI does: this base is
// constructed while the object still has the table of the class `Base`, and the method's slot is the same in both.
template <class Trampoline, class Base> class InheritedTable {
protected:
    __attribute__((no_sanitize("undefined"))) InheritedTable() {
        const void *object = static_cast<const Base *>(static_cast<const Trampoline *>(this));
        asm volatile("" : "+r"(object) : : "memory");
        std::memcpy(&table, object, sizeof table);
    }

    template <class Plain, class Method> Plain *inherited(Method method) const {
        std::ptrdiff_t slot;
        std::memcpy(&slot, &method, sizeof slot);
        // Except on ARM, the lowest bit marks the method as virtual.
        return *reinterpret_cast<Plain *const *>(table + (slot & ~std::ptrdiff_t(1)));
    }

private:
    const char *table;
};

// A Python callable inside a `std::function`, which C++ may copy, call and destroy on any thread.
template <class R, class... A> struct PythonFunction {
    std::shared_ptr<PyObject> callable;
    TextLengths lengths;

    R operator()(A... arguments) const {
        py::gil_scoped_acquire gil;
        return call_python<R>(callable.get(), {}, lengths, std::forward<A>(arguments)...);
    }
};

inline void release_callable(PyObject *callable) {
    if (!Py_IsInitialized()) return;
    py::gil_scoped_acquire gil;
    Py_DECREF(callable);
}

// A function pointer parameter.
template <class Plain> struct Callback {
    Plain *function = nullptr;
};

// How ctypes passes a value: a pointer or reference as an address, an enum or character as its integer.
template <class T, class = void> struct Raw {
    using type = std::conditional_t<std::is_floating_point_v<T> || std::is_same_v<T, bool>, T, std::conditional_t<std::is_signed_v<T>, long long, unsigned long long>>;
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

template <class T> py::object ctypes_type() {
    if constexpr (std::is_void_v<T>) return py::none();
    else {
        constexpr Element element = Raw<T>::element;
        const std::string name = element.kind != 'f' ? element.dtype() : element.size == 4 ? "float" : element.size == 8 ? "double" : "longdouble";
        return py::module_::import("ctypes").attr(("c_" + name).c_str());
    }
}

// C gives no sign of when it is done with a function pointer, so each callable and its thunk stay for good.
template <class R, class... A> void *make_thunk(py::handle callable) {
    static auto &made = *new std::vector<std::pair<py::object, py::object>>;
    auto address = [](py::handle thunk) { return *static_cast<void **>(PyLong_AsVoidPtr(py::module_::import("ctypes").attr("addressof")(thunk).ptr())); };
    for (const auto &[known, thunk] : made) {
        // A bound method is a new object at each look-up.
        if (known.is(callable) || (PyMethod_Check(callable.ptr()) && known.equal(callable))) return address(thunk);
    }
    py::cpp_function entry([callable, lengths = loading_text_lengths()](typename Raw<A>::type... raw) -> py::object {
        Frame *pending = Frame::innermost();
        try {
            if (pending && pending->error) return py::int_(0);
            if constexpr (std::is_void_v<R>) call_python<R>(callable, {}, lengths, Raw<A>::from(raw)...);
            else return py::cast(Raw<R>::to(call_python<R>(callable, {}, lengths, Raw<A>::from(raw)...)));
        } catch (...) {
            if (pending) pending->error = std::current_exception();
            else {
                py::detail::try_translate_exceptions();
                PyErr_WriteUnraisable(callable.ptr());
            }
        }
        return py::int_(0);
    });
    py::object prototype = py::module_::import("ctypes").attr("CFUNCTYPE")(ctypes_type<R>(), ctypes_type<A>()...);
    made.emplace_back(py::reinterpret_borrow<py::object>(callable), prototype(entry));
    return address(made.back().second);
}
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
// In place of pybind11/functional.h, whose callbacks get copies of the objects that C++ passes by reference.
template <class R, class... A> struct type_caster<std::function<R(A...)>> {
    using Function = std::function<R(A...)>;
    PYBIND11_TYPE_CASTER(Function, const_name("collections.abc.Callable"));

    bool load(handle source, bool convert) {
        if (source.is_none()) return convert;
        if (!PyCallable_Check(source.ptr())) return false;
        value = bindline::PythonFunction<R, A...>{{source.inc_ref().ptr(), bindline::release_callable}, bindline::loading_text_lengths()};
        return true;
    }
    static handle cast(const Function &source, return_value_policy, handle) {
        if (!source) return none().release();
        if (auto *python = source.template target<bindline::PythonFunction<R, A...>>()) return handle(python->callable.get()).inc_ref();
        return cpp_function([source](A... arguments) -> R { return source(std::forward<A>(arguments)...); }, return_value_policy::automatic_reference).release();
    }
};

template <class R, class... A> struct type_caster<bindline::Callback<R(A...)>> {
    using Callback = bindline::Callback<R(A...)>;
    PYBIND11_TYPE_CASTER(Callback, const_name("collections.abc.Callable"));

    bool load(handle source, bool convert) {
        if (source.is_none()) return convert;
        if (!bindline::is_pointer(source) && !PyCallable_Check(source.ptr())) return false;
        void *address = bindline::is_pointer(source) ? source.cast<const bindline::Pointer &>().address : bindline::make_thunk<R, A...>(source);
        value.function = reinterpret_cast<R (*)(A...)>(address);
        return true;
    }
};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
