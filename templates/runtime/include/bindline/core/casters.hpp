// How a C++ type finds the caster that converts it.
//
// A caster has a `name`, `bool load(Handle, bool convert)` with conversion operators to what it has loaded, and
// `static Handle cast(value, Policy, Handle parent)`, which gives a new reference. Both may throw.
#pragma once

#include "bindline/core/errors.hpp"
#include "bindline/core/object.hpp"
#include "bindline/core/type-names.hpp"

#include <type_traits>

BINDLINE_BEGIN_CASTERS

// The caster of a type that crosses as a value. Specializations come before the first use.
template <class T, class = void> struct type_caster;
// The caster of every other type: that of bound objects, or one of the binding library's.
template <class T, class = void> struct default_caster;

// Whether it is a reference to a Python object of the binding library's own.
template <class T, class = void> constexpr bool is_library_object = false;

// What a type that the binding library converts asks of an array. Null if that is not known.
template <class T, class = void> constexpr const ArrayNeeds *library_needs = nullptr;

// Generated code corrects these for the classes whose standard traits claim too much.
template <class T, class = void> struct is_copy_constructible : std::is_copy_constructible<T> {};
template <class T> struct is_move_constructible : std::is_move_constructible<T> {};

// A standard container claims a copy constructor whatever it holds.
template <class T>
struct is_copy_constructible<T,
                             std::enable_if_t<std::is_same_v<typename T::value_type &, typename T::reference> &&
                                              !std::is_same_v<typename T::value_type, T>>>
    : std::conjunction<std::is_copy_constructible<T>, is_copy_constructible<typename T::value_type>> {};
template <class A, class B>
struct is_copy_constructible<std::pair<A, B>> : std::conjunction<is_copy_constructible<A>, is_copy_constructible<B>> {};

BINDLINE_END_CASTERS

BINDLINE_BEGIN(core)

template <class T> using same = T;
template <class T> using bare = std::remove_cv_t<std::remove_reference_t<T>>;
// As `std::declval`, under a name that the probes have too.
template <class T> T &&some();

template <class T, class = void> constexpr bool is_complete = false;
template <class T> constexpr bool is_complete<T, std::void_t<decltype(sizeof(T))>> = true;

template <class T> struct Intrinsic {
    using type = T;
};
template <class T> struct Intrinsic<const T> : Intrinsic<T> {};
template <class T> struct Intrinsic<T *> : Intrinsic<T> {};
template <class T> struct Intrinsic<T &> : Intrinsic<T> {};
template <class T> struct Intrinsic<T &&> : Intrinsic<T> {};
template <class T, std::size_t N> struct Intrinsic<T[N]> : Intrinsic<T> {};
template <class T, std::size_t N> struct Intrinsic<const T[N]> : Intrinsic<T> {};
// A type without its pointers, references and `const`.
template <class T> using intrinsic = typename Intrinsic<T>::type;

template <class T>
using Caster =
    std::conditional_t<is_complete<type_caster<intrinsic<T>>>, type_caster<intrinsic<T>>, default_caster<intrinsic<T>>>;

// What becomes of an object that C++ returns by pointer or by reference. The names and their order are those of both
// binding libraries.
enum class Policy { automatic, automatic_reference, take_ownership, copy, move, reference, reference_internal };

// The base of the casters of bound objects.
struct BoundCaster {};
// The base of the casters that hand-written code should use too, since the binding library has none like them.
struct OfferedCaster {};

template <class T, bool = std::is_class_v<T> || std::is_union_v<T>> constexpr bool has_wrapper = false;
template <class T> constexpr bool has_wrapper<T, true> = std::is_base_of_v<BoundCaster, Caster<T>>;
template <class A> constexpr bool is_bound_class = has_wrapper<intrinsic<A>>;

template <class T, class = const Handle *> constexpr bool is_reference_to_python = false;
template <class T>
constexpr bool is_reference_to_python<T, decltype(static_cast<const Handle *>(std::declval<T *>()))> =
    std::is_class_v<T>;
template <class T> constexpr bool is_python_object = is_reference_to_python<T> || is_library_object<T>;

template <class T> constexpr bool is_copyable = is_copy_constructible<T>::value;

// What a caster gives for a `T`: a pointer or a reference, and with `MovedAs` an rvalue for an rvalue.
template <class T>
using ViewedAs = std::conditional_t<std::is_pointer_v<std::remove_reference_t<T>>, intrinsic<T> *, intrinsic<T> &>;
template <class T>
using MovedAs = std::conditional_t<std::is_pointer_v<std::remove_reference_t<T>> || std::is_lvalue_reference_v<T>,
                                   ViewedAs<T>, intrinsic<T> &&>;

// What a caster has loaded, as a `T`. An rvalue gives it up.
template <class T> decltype(auto) cast_op(Caster<T> &caster) {
    using Wanted = typename Caster<T>::template cast_op_type<
        std::conditional_t<std::is_pointer_v<T>, T, std::remove_reference_t<T> &>>;
    return caster.operator Wanted();
}
template <class T> decltype(auto) cast_op(Caster<T> &&caster) {
    using Wanted = typename Caster<T>::template cast_op_type<T &&>;
    return std::move(caster).operator Wanted();
}

// The base of a caster that holds what it has loaded.
template <class T> struct ValueCaster {
    T value{};

    template <class U> using cast_op_type = MovedAs<U>;
    operator T *() { return &value; }
    operator T &() { return value; }
    operator T &&() && { return std::move(value); }
};

// As `load`, but `None` is no object and no reference to one.
template <class T> bool load_value(Caster<T> &caster, Handle source, bool convert) {
    if (is_bound_class<T> && !std::is_pointer_v<T> && source.is_none()) return false;
    return caster.load(source, convert);
}

template <class T>
Object to_object(T &&value, [[maybe_unused]] Policy policy = Policy::automatic_reference,
                 [[maybe_unused]] Handle parent = Handle()) {
    if constexpr (is_python_object<bare<T>>) return share(value.ptr());
    else return steal(Caster<T>::cast(std::forward<T>(value), policy, parent));
}

[[noreturn]] void cannot_convert(Handle source, const std::type_info &type);

template <class T> T to_cxx(Handle source) {
    Caster<T> caster;
    if (!load_value<T>(caster, source, true)) cannot_convert(source, typeid(T));
    return cast_op<T>(std::move(caster));
}

template <class... A> Object Handle::operator()(A &&...arguments) const {
    return call({to_object(std::forward<A>(arguments))...});
}

Tuple tuple_from(std::initializer_list<Handle> items);
template <class... A> Tuple tuple_of(A &&...values) { return tuple_from({to_object(std::forward<A>(values))...}); }

// As `str.format`.
std::string format_with(const char *pattern, std::initializer_list<Handle> values);
template <class... A> std::string formatted(const char *pattern, A &&...values) {
    return format_with(pattern, {to_object(std::forward<A>(values))...});
}

// The result `void`.
struct Nothing {};

template <class T> struct NoneCaster {
    static constexpr auto name = const_name("None");
    template <class> using cast_op_type = T;

    bool load(Handle source, bool) { return source.is_none(); }
    operator T() { return T(); }
    static Handle cast(T, Policy, Handle) { return none().release(); }
};

template <class T> struct ReferenceToPythonCaster : ValueCaster<T> {
    static Handle cast(Handle source, Policy, Handle) { return source.inc_ref(); }
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<Nothing> : NoneCaster<Nothing> {};
template <> struct type_caster<std::nullptr_t> : NoneCaster<std::nullptr_t> {};

template <> struct type_caster<Handle> : ReferenceToPythonCaster<Handle> {
    static constexpr auto name = const_name("object");

    bool load(Handle source, bool) {
        value = source;
        return true;
    }
};

template <> struct type_caster<Object> : ReferenceToPythonCaster<Object> {
    static constexpr auto name = const_name("object");

    bool load(Handle source, bool) {
        value = share(source);
        return true;
    }
};

// These two are only results.
template <> struct type_caster<Tuple> : ReferenceToPythonCaster<Handle> {
    static constexpr auto name = const_name("tuple");
};
template <> struct type_caster<List> : ReferenceToPythonCaster<Handle> {
    static constexpr auto name = const_name("list");
};

BINDLINE_END_CASTERS
