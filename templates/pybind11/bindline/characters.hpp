// A plain `char` is a character, a number and a truth value at once. And C's complex numbers are Python's.
#pragma once

#include "streams.hpp"

namespace bindline BINDLINE_HIDDEN {

// The globals of values.py.
inline Handle value_code() {
    static Handle code;
    if (code) return code;
    const Handle globals = run_python("bindline.values",
#include "values.inc"
    );
    globals["Char"].attr("signed") = std::is_signed_v<char>;
    return code = globals;
}

inline bool is_of_value_class(Handle object, const char *name) {
    return std::strcmp(Py_TYPE(object.ptr())->tp_name, name) == 0 && py::type::handle_of(object).is(value_code()[name]);
}

// Puts a class of values.py into a module.
inline void define_value_class(Handle scope, const char *name, const char *own) {
    const Object cls = value_code()[own];
    scope.attr(name) = cls;
    if (cls.attr("__module__").cast<std::string>() == "bindline.values") cls.attr("__module__") = module_name(scope);
}

struct Character {
    char value;

    Character(char own = 0) : value(own) {}
    operator char() const { return value; }
};

template <> struct Loaded<char> {
    using type = Character;
};
template <> struct Returned<char> {
    using type = Character;
};

template <class Complex, class Real> struct ComplexCaster : ValueCaster<Complex> {
    static constexpr auto name = py::detail::const_name("complex");

    bool load(Handle source, bool convert) {
        if (!convert && !PyComplex_Check(source.ptr())) return false;
        const Py_complex given = PyComplex_AsCComplex(source.ptr());
        if (PyErr_Occurred()) return PyErr_Clear(), false;
        const Real parts[] = {Real(given.real), Real(given.imag)};
        std::memcpy(&this->value, parts, sizeof parts);
        return true;
    }
    static Handle cast(const Complex &source, py::return_value_policy, Handle) {
        Real parts[2];
        std::memcpy(parts, &source, sizeof parts);
        return PyComplex_FromDoubles(double(parts[0]), double(parts[1]));
    }
};
}  // namespace bindline

namespace PYBIND11_NAMESPACE {
namespace detail {
template <> struct type_caster<bindline::Character> : bindline::ValueCaster<bindline::Character> {
    static constexpr auto name = const_name("str | int");

    bool load(handle source, bool convert) {
        // An overload for integers goes first.
        if (make_caster<int> number; convert && number.load(source, false)) return value = char(number.value), number.value >= -128 && number.value <= 255;
        if (make_caster<char> text; !source.is_none() && text.load(source, convert)) return value = cast_op<char>(text), true;
        return false;
    }
    static handle cast(bindline::Character source, return_value_policy, handle) {
        return bindline::value_code()["Char"](bindline::steal(PyUnicode_DecodeLatin1(&source.value, 1, nullptr))).release();
    }
};

template <> struct type_caster<bindline::ComplexFloat> : bindline::ComplexCaster<bindline::ComplexFloat, float> {};
template <> struct type_caster<bindline::ComplexDouble> : bindline::ComplexCaster<bindline::ComplexDouble, double> {};
template <> struct type_caster<bindline::ComplexLongDouble> : bindline::ComplexCaster<bindline::ComplexLongDouble, long double> {};
}  // namespace detail
}  // namespace PYBIND11_NAMESPACE
