// pybind11's types, under the names by which the shared support code knows them. This folder uses pybind11's internals.
#pragma once

// An optimized build does without the check of the GIL at each change of a count.
#if defined(__OPTIMIZE__) && !defined(PYBIND11_NO_ASSERT_GIL_HELD_INCREF_DECREF)
#define PYBIND11_NO_ASSERT_GIL_HELD_INCREF_DECREF
#endif

#include <pybind11/detail/common.h>

#if PYBIND11_VERSION_MAJOR < 3
#error "these bindings need pybind11 3.0 or 3.1, and this one is older"
// Stops the compiler before the errors that would bury this one.
#include <bindline needs pybind11 3.0 or 3.1>
#elif PYBIND11_VERSION_MAJOR > 3 || PYBIND11_VERSION_MINOR > 1
#pragma message("these bindings are tested with pybind11 3.0 and 3.1, and this one is newer; if they fail, use pybind11 3.1")
#endif

// The casters of numbers and text take the place of pybind11's own, and so come before the rest of it.
#include <pybind11/detail/type_caster_base.h>

#include "portability.hpp"

#define BINDLINE_CASTERS pybind11::detail
#define BINDLINE_BEGIN_CASTERS namespace PYBIND11_NAMESPACE { namespace detail {
#define BINDLINE_END_CASTERS } }

BINDLINE_BEGIN_CASTERS
template <class T, class> struct type_caster;
BINDLINE_END_CASTERS

namespace bindline BINDLINE_HIDDEN {
namespace py = pybind11;

constexpr const char *library_abi = PYBIND11_INTERNALS_ID;

using Object = py::object;
using Handle = py::handle;
using Policy = py::return_value_policy;
using PythonError = py::error_already_set;
using PendingError = py::error_scope;
using NullReference = py::reference_cast_error;
using py::attribute_error, py::buffer_error, py::import_error, py::index_error, py::stop_iteration, py::type_error, py::value_error;

inline Object take(Handle made) { return py::reinterpret_steal<Object>(made); }
inline Object share(Handle object) { return py::reinterpret_borrow<Object>(object); }

using Nothing = py::detail::void_type;
using py::detail::const_name;
template <class T> using Caster = py::detail::type_caster<py::detail::intrinsic_t<T>, void>;
template <class T> using MovedAs = py::detail::movable_cast_op_type<T>;
template <class T> using ViewedAs = py::detail::cast_op_type<T>;
}  // namespace bindline
