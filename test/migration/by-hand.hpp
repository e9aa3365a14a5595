// What hand-written code binds, and the little in which the two binding libraries differ.
#pragma once
#include <memory>
#include <stdexcept>
#include <string>

struct Mesh {
    int faces = 7;
    std::string label = "a mesh with a long label";
};
enum class Shading { flat, smooth };
struct Celsius {
    double degrees;
};
struct Overheated : std::runtime_error {
    using runtime_error::runtime_error;
};
int defined_by_hand();

#ifdef WITH_NANOBIND
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/vector.h>
namespace py = nanobind;
using Doubles = py::ndarray<const double, py::c_contig>;

template <> struct py::detail::type_caster<Celsius> {
    NB_TYPE_CASTER(Celsius, const_name("float"))
    bool from_python(handle source, uint8_t, cleanup_list *) noexcept { return try_cast(source, value.degrees); }
    static handle from_cpp(Celsius source, rv_policy, cleanup_list *) noexcept { return PyFloat_FromDouble(source.degrees); }
};
#else
#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>
namespace py = pybind11;
using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;

template <> struct py::detail::type_caster<Celsius> {
    PYBIND11_TYPE_CASTER(Celsius, const_name("float"));
    bool load(handle source, bool) { return isinstance<float_>(source) && (value = {source.cast<double>()}, true); }
    static handle cast(Celsius source, return_value_policy, handle) { return PyFloat_FromDouble(source.degrees); }
};
#endif
