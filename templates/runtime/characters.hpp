// A plain `char` is a character, a number and a truth value at once. And C's complex numbers are Python's.
#pragma once

#include "streams.hpp"

namespace bindline BINDLINE_HIDDEN {

// The globals of values.py.
BINDLINE_ONCE Handle value_code() {
    static Handle code;
    if (code) return code;
    const Handle globals = run_python("bindline.values",
#include "values.inc"
    );
    globals["Char"].attr("signed") = std::is_signed_v<char>;
    return code = globals;
}

BINDLINE_ONCE bool is_of_value_class(Handle object, const char *name) {
    const bool is_from_python = PyType_GetFlags(Py_TYPE(object.ptr())) & Py_TPFLAGS_HEAPTYPE;
    return is_from_python && type_of(object).ptr() == PyDict_GetItemString(value_code().ptr(), name);
}

// Puts a class of values.py into a module.
BINDLINE_ONCE void define_value_class(Handle scope, const char *name, const char *own) {
    const Object cls = value_code()[own];
    scope.attr(name) = cls;
    if (to_cxx<std::string>(cls.attr("__module__")) == "bindline.values") cls.attr("__module__") = module_name(scope);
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

// A result of type `const char *`, which needs no `std::string` on its way.
struct ZeroEnded {};
template <> struct Returned<const char *> {
    using type = ZeroEnded;
};

template <class Complex, class Real> struct ComplexCaster : ValueCaster<Complex> {
    static constexpr auto name = const_name("complex");

    bool load(Handle source, bool convert) {
        if (!convert && !PyComplex_Check(source.ptr())) return false;
        const Object given = take(PyUnicode_Check(source.ptr()) ? nullptr : PyObject_CallFunctionObjArgs(as_handle(&PyComplex_Type).ptr(), source.ptr(), nullptr));
        if (!given) return PyErr_Clear(), false;
        const Real parts[] = {Real(PyComplex_RealAsDouble(given.ptr())), Real(PyComplex_ImagAsDouble(given.ptr()))};
        std::memcpy(&this->value, parts, sizeof parts);
        return true;
    }
    static Handle cast(const Complex &source, Policy, Handle) {
        Real parts[2];
        std::memcpy(parts, &source, sizeof parts);
        return PyComplex_FromDoubles(double(parts[0]), double(parts[1]));
    }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<bindline::ZeroEnded> {
    static constexpr auto name = const_name("str");

    BINDLINE_NOINLINE static bindline::Handle cast(const char *source, bindline::Policy, bindline::Handle) { return (source ? bindline::text_of(source) : bindline::none()).release(); }
};

template <> struct type_caster<bindline::Character> : bindline::ValueCaster<bindline::Character> {
    static constexpr auto name = const_name("str | int");

    BINDLINE_NOINLINE bool load(bindline::Handle source, bool convert) {
        // An overload for integers goes first.
        if (bindline::Caster<int> number; convert && number.load(source, false)) return value = char(number.value), number.value >= -128 && number.value <= 255;
        if (bindline::Caster<char> text; !source.is_none() && text.load(source, convert)) return value = cast_op<char>(text), true;
        return false;
    }
    BINDLINE_NOINLINE static bindline::Handle cast(bindline::Character source, bindline::Policy, bindline::Handle) {
        return bindline::value_code()["Char"](bindline::steal(PyUnicode_DecodeLatin1(&source.value, 1, nullptr))).release();
    }
};

template <> struct type_caster<bindline::ComplexFloat> : bindline::ComplexCaster<bindline::ComplexFloat, float> {};
template <> struct type_caster<bindline::ComplexDouble> : bindline::ComplexCaster<bindline::ComplexDouble, double> {};
template <> struct type_caster<bindline::ComplexLongDouble> : bindline::ComplexCaster<bindline::ComplexLongDouble, long double> {};
BINDLINE_END_CASTERS
