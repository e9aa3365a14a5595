// nanobind's types, under the names by which the shared support code knows them.
//
// nanobind's own casters may not throw, and cannot hand an object that Python made to a `unique_ptr`. So this folder has
// casters of its own, and uses nanobind's for the types that only those know.
#pragma once

// An optimized build does without nanobind's check of the GIL at each change of a count, and keeps the library's asserts.
#if defined(__OPTIMIZE__) && !defined(NDEBUG)
#define NDEBUG
#include <nanobind/nanobind.h>
#undef NDEBUG
#include <cassert>
#else
#include <nanobind/nanobind.h>
#endif

#if NB_VERSION_MAJOR != 3 || NB_VERSION_MINOR < 1
#error "these bindings need nanobind 3.1"
// Stops the compiler before the errors that would bury this one.
#include <bindline needs nanobind 3.1>
#elif NB_VERSION_MINOR > 1
#pragma message("these bindings are tested with nanobind 3.1, and this one is newer; if they fail, use nanobind 3.1")
#endif

// For the arguments of calls into Python.
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include "portability.hpp"

#include <cmath>
#include <stdexcept>

#define BINDLINE_CASTERS bindline_casters
#define BINDLINE_BEGIN_CASTERS namespace bindline_casters BINDLINE_HIDDEN {
#define BINDLINE_END_CASTERS }

BINDLINE_BEGIN_CASTERS
using nanobind::detail::const_name;
template <class T, class = void> struct type_caster;
BINDLINE_END_CASTERS

namespace bindline BINDLINE_HIDDEN {
namespace nb = nanobind;

#ifdef Py_LIMITED_API
constexpr const char *library_abi = "nanobind stable " NB_PLATFORM_ABI_TAG;
#else
constexpr const char *library_abi = "nanobind " NB_PLATFORM_ABI_TAG;
#endif

using Object = nb::object;
using Handle = nb::handle;
using PythonError = nb::python_error;
using PendingError = nb::error_scope;

// In the order of nanobind's `rv_policy`.
enum class Policy { automatic, automatic_reference, take_ownership, copy, move, reference, reference_internal };

// Becomes an exception of a Python class.
struct Raising : std::runtime_error {
    Raising(PyObject *own, const std::string &message) : std::runtime_error(message), cls(own) {}
    PyObject *cls;
};
inline Raising attribute_error(const std::string &message) { return {PyExc_AttributeError, message}; }
inline Raising buffer_error(const std::string &message) { return {PyExc_BufferError, message}; }
inline Raising import_error(const std::string &message) { return {PyExc_ImportError, message}; }
inline Raising index_error(const std::string &message) { return {PyExc_IndexError, message}; }
inline Raising key_error(const std::string &message) { return {PyExc_KeyError, message}; }
inline Raising stop_iteration() { return {PyExc_StopIteration, ""}; }
inline Raising type_error(const std::string &message) { return {PyExc_TypeError, message}; }
inline Raising value_error(const std::string &message) { return {PyExc_ValueError, message}; }

struct NullReference : Raising {
    NullReference() : Raising(PyExc_TypeError, "None cannot stand for a reference") {}
};

inline Object take(Handle made) { return nb::steal(made); }
inline Object share(Handle object) { return nb::borrow(object); }

struct Nothing {};
using nb::detail::const_name, nb::detail::intrinsic_t;
template <class T> using Caster = BINDLINE_CASTERS::type_caster<intrinsic_t<T>>;
template <class T> using MovedAs = nb::detail::movable_cast_t<std::conditional_t<std::is_pointer_v<std::remove_reference_t<T>>, std::remove_reference_t<T>, T>>;
template <class T> using ViewedAs = std::conditional_t<std::is_pointer_v<std::remove_reference_t<T>>, intrinsic_t<T> *, intrinsic_t<T> &>;

// What a caster has loaded, as a `T`. An rvalue gives it up.
template <class T> decltype(auto) cast_op(Caster<T> &caster) {
    using Wanted = typename Caster<T>::template cast_op_type<std::conditional_t<std::is_pointer_v<T>, T, std::remove_reference_t<T> &>>;
    return caster.operator Wanted();
}
template <class T> decltype(auto) cast_op(Caster<T> &&caster) {
    using Wanted = typename Caster<T>::template cast_op_type<T &&>;
    return std::move(caster).operator Wanted();
}
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
using bindline::cast_op;
BINDLINE_END_CASTERS
