// Finds the memory of an array, and checks its shape.
#include "bindline/arrays/parameters.hpp"
#include "bindline/dispatch/ndarrays.hpp"

#include <algorithm>

BINDLINE_BEGIN(arrays)

namespace {

int flags_for(std::optional<Order> order, bool is_written) {
    const int layout = order == Order::c ? PyBUF_C_CONTIGUOUS : PyBUF_F_CONTIGUOUS;
    return (order ? layout : PyBUF_STRIDES) | (is_written ? PyBUF_WRITABLE : 0);
}

Strided strided_from(const Py_buffer &view) {
    const Extents shape(view.shape, view.shape + view.ndim);
    // ctypes gives no strides.
    const Extents strides = view.strides ? Extents(view.strides, view.strides + view.ndim)
                                         : dense_strides(shape, std::size_t(view.itemsize), Order::c);
    return {static_cast<char *>(view.buf), shape, strides};
}

bool is_aligned(const Strided &array, Element element) {
    const auto alignment = Py_ssize_t(element.kind == 'c' ? element.size / 2 : element.size);
    return std::intptr_t(array.start) % alignment == 0 &&
        std::all_of(array.strides.begin(), array.strides.end(), [=](Py_ssize_t each) { return each % alignment == 0; });
}

} // namespace

bool load_array(Handle source, bool convert, Element element, std::optional<Order> order, bool is_written,
                HeldBuffer &held, Strided &array) {
    const int flags = flags_for(order, is_written);
    // One of numpy's numbers is a buffer too, and is left to an overload for numbers.
    if (held.acquire(source, flags) && element_of(held.view) == element && held.view.ndim > 0) {
        array = strided_from(held.view);
        if (is_aligned(array, element)) return true;
    }
    if (!convert || is_written) return false;
    const Object layout = order ? text_of(order == Order::c ? "C" : "F") : none();
    const Object copy = array_code("converted")(source, element.dtype(), layout);
    if (!held.acquire(copy, flags)) return false;
    array = strided_from(held.view);
    return true;
}

void require_shape(const Strided &array, const Extents &wanted, const char *name, Nulls nulls) {
    if (array.is_none && nulls == Nulls::refused)
        raise_error(PyExc_TypeError, "%s must be an array, and not None", name);
    if (array.is_none || array.shape == wanted) return;
    const std::string own = shape_text(array.shape);
    if (array.shape.size() != wanted.size())
        raise_error(PyExc_ValueError, "%s has the shape %s, and must be %zu-dimensional", name, own.c_str(),
                    wanted.size());
    raise_error(PyExc_ValueError, "%s has the shape %s, and %s is needed", name, own.c_str(),
                shape_text(wanted).c_str());
}

BINDLINE_END()
