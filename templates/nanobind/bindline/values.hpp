// What is known of a C++ type, and the casters of simple values.
#pragma once

#include "elements.hpp"

#include <variant>

BINDLINE_BEGIN_CASTERS
// Generated code corrects these for the classes whose traits claim too much.
template <class T> struct is_copy_constructible : std::bool_constant<nanobind::detail::is_copy_constructible_v<T>> {};
template <class T> struct is_move_constructible : std::is_move_constructible<T> {};
BINDLINE_END_CASTERS

namespace bindline BINDLINE_HIDDEN {

// `stand_in` keeps what conversions make.
struct Temporaries {};

struct BoundCaster {};
template <class T, bool = std::is_class_v<T> || std::is_union_v<T>> constexpr bool has_wrapper = false;
template <class T> constexpr bool has_wrapper<T, true> = std::is_base_of_v<BoundCaster, Caster<T>>;
template <class A> constexpr bool is_bound_class = has_wrapper<intrinsic_t<A>>;
template <class T, class = const nb::detail::api_tag *> constexpr bool is_python_object = false;
template <class T> constexpr bool is_python_object<T, decltype(static_cast<const nb::detail::api_tag *>(std::declval<T *>()))> = std::is_class_v<T>;
template <class T> constexpr bool is_copyable = BINDLINE_CASTERS::is_copy_constructible<T>::value;

// A type in Python's words, with `%` for each of `types`.
struct TypeText {
    const char *text;
    const std::type_info *const *types;
};

template <class Name> struct TypesIn;
template <std::size_t N, class... T> struct TypesIn<const nb::detail::descr<N, T...>> {
    static constexpr const std::type_info *all[] = {&typeid(T)..., nullptr};
};
template <class Own> struct Described {
    static constexpr auto name = Own::name;
    static constexpr TypeText text{name.text, TypesIn<decltype(name)>::all};
};

// Sets Python's error from the exception that is being handled.
BINDLINE_ONCE void raise_current();
inline Handle raised_object(const PythonError &error) { return error.value(); }

BINDLINE_ONCE bool load_truth(PyObject *source, bool convert, bool &value) {
    if (source == Py_None) return value = false, convert;
    if (!has_slot(source, Py_nb_bool)) return false;
    const bool is_numpy = !convert && PyObject_HasAttrString(source, "dtype") && std::string_view(nb::inst_name(source).c_str()).substr(0, 10) == "numpy.bool";
    const int answer = convert || is_numpy ? PyObject_IsTrue(source) : -1;
    return answer < 0 ? (PyErr_Clear(), false) : (value = answer, true);
}

// A string of wide characters, in UTF-16 or UTF-32 by their size.
template <class Text, class Unit = typename Text::value_type> struct WideTextCaster : ValueCaster<Text> {
    static constexpr auto name = const_name("str");

    static const char *encoding() {
        constexpr const char *names[] = {"utf-8", "utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"};
        return names[sizeof(Unit) / 2 * 2 + !PY_LITTLE_ENDIAN];
    }
    bool load(Handle source, bool) {
        const Object encoded = take(PyUnicode_Check(source.ptr()) ? PyUnicode_AsEncodedString(source.ptr(), encoding(), nullptr) : nullptr);
        if (!encoded) return PyErr_Clear(), false;
        if constexpr (std::is_trivially_copyable_v<Text>) stand_in(encoded);
        this->value = Text(reinterpret_cast<const Unit *>(bytes_in(encoded).data()), bytes_in(encoded).size() / sizeof(Unit));
        return true;
    }
    static Handle cast(std::basic_string_view<Unit> source, Policy, Handle) {
        return PyUnicode_Decode(reinterpret_cast<const char *>(source.data()), Py_ssize_t(source.size() * sizeof(Unit)), encoding(), nullptr);
    }
};

// One character, or a pointer to a string of them.
template <class Unit> struct CharacterCaster {
    static constexpr auto name = const_name("str");
    template <class U> using cast_op_type = ViewedAs<U>;
    Caster<std::basic_string<Unit>> text;
    Handle given;
    Unit one{};

    bool load(Handle source, bool convert) { return (given = source).is_none() ? convert : text.load(source, convert); }
    operator Unit *() { return given.is_none() ? nullptr : text.value.data(); }
    operator Unit &() {
        if (given.is_none()) throw value_error("Cannot convert None to a character");
        if (text.value.size() == 1) return one = text.value[0];
        if (!PyUnicode_Check(given.ptr()) || PyUnicode_GetLength(given.ptr()) != 1) throw value_error("Expected one character, not a string of another length");
        const Py_UCS4 point = PyUnicode_ReadChar(given.ptr(), 0);
        if (sizeof(Unit) > 1 || point > 255) throw value_error("Character code point not in range");
        return one = Unit(point);
    }
    BINDLINE_NOINLINE static Handle cast(const Unit *source, Policy policy, Handle parent) { return source ? decltype(text)::cast(std::basic_string<Unit>(source), policy, parent) : none().release(); }
    static Handle cast(Unit source, Policy, Handle) { return PyUnicode_FromOrdinal(int(std::make_unsigned_t<Unit>(source))); }
};

template <class T> struct NoneCaster {
    static constexpr auto name = const_name("None");
    template <class> using cast_op_type = T;

    bool load(Handle source, bool) { return source.is_none(); }
    operator T() { return T(); }
    static Handle cast(T, Policy, Handle) { return none().release(); }
};

template <class T> struct PythonCaster : ValueCaster<T> {
    static constexpr auto name = const_name("object");

    bool load(Handle source, bool) {
        if constexpr (std::is_same_v<T, Handle>) return this->value = source, true;
        else return nb::isinstance<T>(source) && (this->value = nb::borrow<T>(source), true);
    }
    static Handle cast(Handle source, Policy, Handle) { return source.inc_ref(); }
};

// A type that nanobind converts: a duration, a complex number, a path or a matrix.
template <class T, class Own = nb::detail::make_caster<T>> struct LibraryCaster : Own {
    static constexpr auto name = Own::Name;
    template <class U> using cast_op_type = typename Own::template Cast<U>;

    bool load(Handle source, bool convert) {
        nb::detail::cleanup_list made(nullptr);
        const bool is_loaded = this->from_python(source, convert ? std::uint32_t(nb::detail::cast_flags::convert) : 0, &made);
        for (std::size_t at = 1; is_loaded && at < made.size(); ++at) stand_in(made[at]);
        made.release();
        return is_loaded || (convert && load_as_array(source));
    }
    template <class Given> static Handle cast(Given &&source, Policy policy, Handle parent) {
        nb::detail::cleanup_list made(parent.ptr());
        const Handle result = Own::from_cpp(std::forward<Given>(source), nb::rv_policy::value(policy), &made);
        made.release();
        if (!result && !PyErr_Occurred()) throw type_error("this " + cxx_name(typeid(T)) + " cannot be converted");
        return result;
    }

private:
    // nanobind takes no list for a matrix.
    bool load_as_array(Handle source) {
        if (!std::strstr(name.text, "ndarray") || !(PyList_Check(source.ptr()) || PyTuple_Check(source.ptr()))) return false;
        const Object array = take(PyObject_CallMethod(steal(PyImport_ImportModule("numpy")).ptr(), "asarray", "(O)", source.ptr()));
        return array ? load(array, true) && (stand_in(array), true) : (PyErr_Clear(), false);
    }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<bool> : bindline::ValueCaster<bool> {
    static constexpr auto name = const_name("bool");

    bool load(bindline::Handle source, bool convert) { return (value = source.ptr() == Py_True) || source.ptr() == Py_False || bindline::load_truth(source.ptr(), convert, value); }
    static bindline::Handle cast(bool source, bindline::Policy, bindline::Handle) { return bindline::truth(source).release(); }
};

template <class Unit, class... A> struct type_caster<std::basic_string<Unit, A...>> : std::conditional_t<std::is_same_v<Unit, char>, bindline::TextCaster<std::basic_string<Unit, A...>>, bindline::WideTextCaster<std::basic_string<Unit, A...>>> {};
template <class Unit> struct type_caster<std::basic_string_view<Unit>> : bindline::WideTextCaster<std::basic_string_view<Unit>> {};
template <> struct type_caster<char> : bindline::CharacterCaster<char> {};
template <> struct type_caster<wchar_t> : bindline::CharacterCaster<wchar_t> {};
template <> struct type_caster<char16_t> : bindline::CharacterCaster<char16_t> {};
template <> struct type_caster<char32_t> : bindline::CharacterCaster<char32_t> {};
#ifdef __cpp_char8_t
template <> struct type_caster<char8_t> : bindline::CharacterCaster<char8_t> {};
#endif
template <> struct type_caster<bindline::Nothing> : bindline::NoneCaster<bindline::Nothing> {};
template <> struct type_caster<std::nullptr_t> : bindline::NoneCaster<std::nullptr_t> {};
template <> struct type_caster<std::monostate> : bindline::NoneCaster<std::monostate> {};
template <class T> struct type_caster<T, std::enable_if_t<bindline::is_python_object<T>>> : bindline::PythonCaster<T> {};
BINDLINE_END_CASTERS
