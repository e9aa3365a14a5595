// Complex numbers, and integers of more than 64 bits.
#pragma once

#include "bindline/core/scalars.hpp"

#include <cstring>

BINDLINE_BEGIN(values)

bool load_complex(Handle source, bool convert, double &real, double &imaginary);

// For any type that is laid out as two `Real`s.
template <class Complex, class Real> struct ComplexCaster : ValueCaster<Complex> {
    static constexpr auto name = const_name("complex");

    bool load(Handle source, bool convert) {
        double real = 0;
        double imaginary = 0;
        if (!load_complex(source, convert, real, imaginary)) return false;
        const Real parts[] = {Real(real), Real(imaginary)};
        std::memcpy(static_cast<void *>(&this->value), parts, sizeof parts);
        return true;
    }
    static Handle cast(const Complex &source, Policy, Handle) {
        Real parts[2];
        std::memcpy(parts, &source, sizeof parts);
        return PyComplex_FromDoubles(double(parts[0]), double(parts[1]));
    }
    static Handle cast(const Complex *source, Policy policy, Handle parent) {
        return source ? cast(*source, policy, parent) : none().release();
    }
};

// The binary digits of an integer that fits in `width` bits, in two's complement. False for any other value.
bool load_digits(Handle source, std::size_t width, bool is_signed, std::string &digits);

#ifdef BINDLINE_HAS_INT128
bool load_int128(Handle source, bool is_signed, UnsignedInt128 &bits);
Object int128_object(UnsignedInt128 bits, bool is_signed);

template <class T, bool IsSigned> struct Int128Caster : ValueCaster<T> {
    static constexpr auto name = const_name("int");

    bool load(Handle source, bool) {
        UnsignedInt128 bits = 0;
        if (!load_int128(source, IsSigned, bits)) return false;
        this->value = T(bits);
        return true;
    }
    static Handle cast(T source, Policy, Handle) { return int128_object(UnsignedInt128(source), IsSigned).release(); }
};
#endif

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <> struct type_caster<ComplexFloat> : ComplexCaster<ComplexFloat, float>, OfferedCaster {};
template <> struct type_caster<ComplexDouble> : ComplexCaster<ComplexDouble, double>, OfferedCaster {};
template <> struct type_caster<ComplexLongDouble> : ComplexCaster<ComplexLongDouble, long double>, OfferedCaster {};

#ifdef BINDLINE_HAS_INT128
template <> struct type_caster<Int128> : Int128Caster<Int128, true> {};
template <> struct type_caster<UnsignedInt128> : Int128Caster<UnsignedInt128, false> {};
#endif

BINDLINE_END_CASTERS
