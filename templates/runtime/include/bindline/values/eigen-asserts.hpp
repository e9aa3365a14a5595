// Turns Eigen's assertions, such as those on shapes, into exceptions. It must come before any header of Eigen.
#pragma once

#include "bindline/core/errors.hpp"

#if !defined(eigen_assert) && !defined(NDEBUG) && !defined(EIGEN_NO_DEBUG)
#define eigen_assert(...)                                                                                              \
    (static_cast<bool>(__VA_ARGS__) ? void()                                                                           \
                                    : ::bindline::raise_error(PyExc_ValueError, "Eigen needs %s", #__VA_ARGS__))
#endif
