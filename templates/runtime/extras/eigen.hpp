// What Eigen's matrices need of an array. The binding library converts them.
#pragma once

#include "bindline/values/complex.hpp"

namespace Eigen {
template <class Matrix, int Options, class Stride> class Ref;
} // namespace Eigen

BINDLINE_BEGIN_CASTERS

template <class T> constexpr bool is_writable_ref = false;
template <class Matrix, int Options, class Stride>
constexpr bool is_writable_ref<Eigen::Ref<Matrix, Options, Stride>> = !std::is_const_v<Matrix>;

template <class T>
inline constexpr ArrayNeeds matrix_needs{element_of<typename T::Scalar>().kind,
                                         sizeof(typename T::Scalar),
                                         !is_writable_ref<T>,
                                         is_writable_ref<T>,
                                         !T::IsRowMajor,
                                         true,
                                         T::RowsAtCompileTime,
                                         T::ColsAtCompileTime};

template <class T>
constexpr const ArrayNeeds *library_needs<T, std::void_t<decltype(T::RowsAtCompileTime)>> = &matrix_needs<T>;

BINDLINE_END_CASTERS
