// `std::complex`.
#pragma once

#include "bindline/values/elements.hpp"
#include "bindline/values/numbers.hpp"

#include <complex>

BINDLINE_BEGIN(values)

// The standard gives it the layout of C's.
template <class T> constexpr bool is_complex_class<std::complex<T>> = std::is_floating_point_v<T>;

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<std::complex<T>> : ComplexCaster<std::complex<T>, T> {};

BINDLINE_END_CASTERS
