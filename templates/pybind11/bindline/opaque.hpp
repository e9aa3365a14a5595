// Containers that are classes of their own, which Python changes in place.
#pragma once

#include "support.hpp"

#include <pybind11/stl_bind.h>

namespace bindline BINDLINE_HIDDEN {

template <class Vector> void define_vector(Handle scope, const char *name, bool is_local) {
    const Object cls = py::bind_vector<Vector, py::smart_holder>(scope, name, py::module_local(is_local), py::custom_type_setup(set_slots));
    if (is_local) keep_to_this_module(cls);
    implicitly_convertible<py::list, Vector>();
    implicitly_convertible<py::tuple, Vector>();
}

template <class Map> void define_map(Handle scope, const char *name, bool is_local) {
    const Object cls = py::bind_map<Map, py::smart_holder>(scope, name, py::module_local(is_local), py::custom_type_setup(set_slots));
    if (is_local) keep_to_this_module(cls);
}
}  // namespace bindline
