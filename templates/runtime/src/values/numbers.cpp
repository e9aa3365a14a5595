// Converts them with Python's own arithmetic.
#include "bindline/values/numbers.hpp"

BINDLINE_BEGIN(values)

namespace {

Object power_of_two(std::size_t exponent) {
    return steal(PyNumber_Lshift(integer_of(1).ptr(), integer_of(exponent).ptr()));
}

} // namespace

bool load_complex(Handle source, bool convert, double &real, double &imaginary) {
    if (PyUnicode_Check(source.ptr()) || (!convert && !PyComplex_Check(source.ptr()))) return false;
    const Object given = take(PyObject_CallFunctionObjArgs(as_handle(&PyComplex_Type).ptr(), source.ptr(), nullptr));
    if (!given) return decline();
    real = PyComplex_RealAsDouble(given.ptr());
    imaginary = PyComplex_ImagAsDouble(given.ptr());
    return true;
}

bool load_digits(Handle source, std::size_t width, bool is_signed, std::string &digits) {
    const Object number = whole_number(source, false);
    if (!number) return false;
    const Object modulus = power_of_two(width);
    const Object above_least = is_signed ? steal(PyNumber_Add(number.ptr(), power_of_two(width - 1).ptr())) : number;
    const bool fits = steal(PyNumber_FloorDivide(above_least.ptr(), modulus.ptr())).equal(integer_of(0));
    if (fits) digits = formatted("{:b}", steal(PyNumber_Remainder(number.ptr(), modulus.ptr())));
    return fits;
}

#ifdef BINDLINE_HAS_INT128
bool load_int128(Handle source, bool is_signed, UnsignedInt128 &bits) {
    std::string digits;
    if (!load_digits(source, 128, is_signed, digits)) return false;
    bits = 0;
    for (const char digit : digits) bits = 2 * bits + UnsignedInt128(digit - '0');
    return true;
}

Object int128_object(UnsignedInt128 bits, bool is_signed) {
    const auto high_word = std::uint64_t(bits >> 64);
    const Object high = is_signed ? integer_of(std::int64_t(high_word)) : integer_of(high_word);
    const Object shifted = steal(PyNumber_Multiply(high.ptr(), power_of_two(64).ptr()));
    return steal(PyNumber_Add(shifted.ptr(), integer_of(std::uint64_t(bits)).ptr()));
}
#endif

BINDLINE_END()
