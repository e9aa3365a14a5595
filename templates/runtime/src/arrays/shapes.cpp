// Computes with extents. None of it needs the GIL.
#include "bindline/arrays/shapes.hpp"

#include <algorithm>

BINDLINE_BEGIN(arrays)

std::string shape_text(const Extents &shape) {
    std::string text;
    for (const Py_ssize_t each : shape) text.append(text.empty() ? "" : ", ").append(std::to_string(each));
    return std::string("(").append(text).append(shape.size() == 1 ? ",)" : ")");
}

std::size_t bytes_of_array(const Extents &shape, std::size_t element_size) {
    auto bytes = Py_ssize_t(element_size);
    for (const Py_ssize_t each : shape) {
        if (each < 0 || (each > 0 && bytes > PY_SSIZE_T_MAX / each))
            raise_error(PyExc_ValueError, "no array can have the shape %s", shape_text(shape).c_str());
        bytes *= std::max<Py_ssize_t>(each, 1);
    }
    return std::count(shape.begin(), shape.end(), 0) > 0 ? 0 : std::size_t(bytes);
}

Extents dense_strides(const Extents &shape, std::size_t element_size, Order order) {
    Extents strides(shape.size());
    auto next = Py_ssize_t(element_size);
    for (std::size_t step = 0; step < shape.size(); ++step) {
        const std::size_t axis = order == Order::fortran ? step : shape.size() - 1 - step;
        strides[axis] = next;
        next *= shape[axis];
    }
    return strides;
}

BINDLINE_END()
