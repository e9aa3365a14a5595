// One call from C++ into Python.
#pragma once

#include "bindline/callbacks/results.hpp"
#include "bindline/callbacks/unwinding.hpp"
#include "bindline/lifetime/loans.hpp"

BINDLINE_BEGIN(callbacks)

// Eigen's `Ref`, `Map` and blocks, which are passed by value and show the caller's numbers.
template <class T, class = void> constexpr bool is_writable_view = false;
template <class T>
constexpr bool is_writable_view<
    T, std::void_t<typename T::PlainObject, decltype(*std::declval<T &>().data() = typename T::Scalar())>> =
    !std::is_same_v<T, typename T::PlainObject>;

// A converted value that C++ expects to be changed. Python returns its new value.
template <class A> constexpr bool is_written() {
    using Pointee = std::remove_pointer_t<std::remove_reference_t<A>>;
    if constexpr (std::is_const_v<Pointee> || std::is_function_v<Pointee> || has_identity<Pointee>()) return false;
    else if constexpr (std::is_pointer_v<bare<A>>) return std::is_class_v<Pointee>;
    else return std::is_lvalue_reference_v<A>;
}

// How one type of argument goes to Python.
struct Giving {
    Object (*convert)(void *);
    // Null but for an integer.
    long long (*as_length)(const void *);
    // Null unless C++ expects it to be changed.
    void (*write_back)(void *, Handle);
    bool is_text;
    bool is_pointer;
};

struct Given {
    void *value;
    const Giving *how;
};
using GivenList = std::initializer_list<Given>;

template <class A> BINDLINE_NOINLINE Object give(void *value) {
    return to_python(static_cast<A &&>(*reinterpret_cast<std::remove_reference_t<A> *>(value)));
}
template <class T> BINDLINE_NOINLINE long long as_length(const void *value) {
    return static_cast<long long>(*static_cast<const T *>(value));
}

template <class A> void write_back(void *argument, Handle value) {
    auto &written = *static_cast<std::remove_reference_t<A> *>(argument);
    if constexpr (!std::is_pointer_v<bare<A>>) written = to_cxx<bare<A>>(value);
    else if (written) *written = to_cxx<std::remove_pointer_t<bare<A>>>(value);
}

// Python changes a copy of what the view shows.
template <class View> Object give_plain(void *view) {
    return to_object(typename View::PlainObject(*static_cast<View *>(view)));
}

template <class View> void write_to_view(void *view, Handle value) {
    View &own = *static_cast<View *>(view);
    const auto plain = to_cxx<typename View::PlainObject>(value);
    if (plain.rows() != own.rows() || plain.cols() != own.cols())
        raise_error(PyExc_ValueError, "the array has another shape than C++ has lent");
    own = plain;
}

template <class A> constexpr Giving make_value_giving() {
    Giving how{give<A>, nullptr, nullptr, std::is_same_v<bare<A>, const char *>, std::is_pointer_v<bare<A>>};
    if constexpr (std::is_integral_v<bare<A>>) how.as_length = as_length<bare<A>>;
    if constexpr (is_written<A>()) how.write_back = write_back<A>;
    return how;
}
template <class T> constexpr bool is_view_to_write() {
    if constexpr (!std::is_class_v<T> || std::is_const_v<T> || has_identity<T>()) return false;
    else return is_writable_view<T>;
}
template <class A> constexpr Giving make_giving() {
    using T = std::remove_reference_t<A>;
    if constexpr (is_view_to_write<T>()) return {give_plain<T>, nullptr, write_to_view<T>, false, false};
    else return make_value_giving<A>();
}

template <class A> inline constexpr Giving giving = make_giving<A>();

template <class A> BINDLINE_ALWAYS_INLINE inline Given given_as(std::remove_reference_t<A> &value) {
    return {const_cast<void *>(reinterpret_cast<const volatile void *>(std::addressof(value))), &giving<A>};
}

// What the call lends stays usable while this lives.
class Calling {
public:
    Calling(const Callable &callable, GivenList own);
    Calling(const Calling &) = delete;
    ~Calling();

    // Makes the call, and writes the changed arguments back.
    Object result(bool is_void);

private:
    Handle function;
    GivenList arguments;
    Tuple converted;
    const Loans loans;
};

template <class R, class Convert, class... More>
R call_and_convert(const Callable &callable, GivenList arguments, bool is_void, Convert *convert, More *...more) {
    const InPython python(group_for_thread(callable));
    return guarded<R>(callable.function, callable.may_throw, [&]() -> R {
        Calling calling(callable, arguments);
        return convert(calling.result(is_void), callable, more...);
    });
}

template <class R> void receive(const Object &value, const Callable &callable, void *result) {
    *static_cast<R *>(result) = from_python<R>(value, callable);
}

// All scalar results share this code. For `void`, `convert` and `result` are null.
void call_for_scalar(const Callable &callable, GivenList arguments,
                     void (*convert)(const Object &, const Callable &, void *), void *result);

// It needs the GIL.
template <class R> BINDLINE_NOINLINE R call_python(const Callable &callable, GivenList arguments) {
    if constexpr (std::is_void_v<R>) {
        call_for_scalar(callable, arguments, nullptr, nullptr);
    } else if constexpr (std::is_scalar_v<R>) {
        std::remove_cv_t<R> result{};
        call_for_scalar(callable, arguments, receive<std::remove_cv_t<R>>, static_cast<void *>(&result));
        return result;
    } else {
        return call_and_convert<R>(callable, arguments, false, from_python<R>);
    }
}

BINDLINE_END()
