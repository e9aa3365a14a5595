// `std::complex`.
#pragma once

#include "bindline/values/numbers.hpp"

#include <complex>

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<std::complex<T>> : ComplexCaster<std::complex<T>, T> {};

BINDLINE_END_CASTERS
