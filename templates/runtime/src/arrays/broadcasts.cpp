// Joins the shapes of arrays, and steps from row to row.
#include "bindline/arrays/broadcasts.hpp"

BINDLINE_BEGIN(arrays)

namespace {

using Arrays = std::initializer_list<const Strided *>;

// Shapes are aligned at their ends, so `back` counts from there. An axis that an array lacks has one element.
Py_ssize_t extent_at(const Extents &shape, std::size_t back) {
    return back < shape.size() ? shape[shape.size() - 1 - back] : 1;
}

Py_ssize_t stride_at(const Strided &array, std::size_t back) {
    return extent_at(array.shape, back) == 1 ? 0 : array.strides[array.shape.size() - 1 - back];
}

[[noreturn]] void refuse_shapes(Arrays arrays) {
    std::string shapes;
    for (const Strided *each : arrays) shapes.append(" ").append(shape_text(each->shape));
    raise_error(PyExc_ValueError, "these shapes cannot be broadcast together:%s", shapes.c_str());
}

Extents joined_shape(Arrays arrays) {
    Extents shape;
    for (const Strided *each : arrays) {
        if (each->shape.size() > shape.size()) shape.insert(shape.begin(), each->shape.size() - shape.size(), 1);
        for (std::size_t back = 0; back < shape.size(); ++back) {
            Py_ssize_t &joined = shape[shape.size() - 1 - back];
            const Py_ssize_t own = extent_at(each->shape, back);
            if (joined == 1) joined = own;
            else if (own != 1 && own != joined) refuse_shapes(arrays);
        }
    }
    return shape;
}

} // namespace

Rows::Rows(Arrays arrays) : shape(joined_shape(arrays)) {
    const std::size_t count = bytes_of_array(shape, 1);
    for (const Strided *each : arrays) starts.push_back(each->start);
    axes.push_back({1, Extents(arrays.size())});
    for (std::size_t back = shape.size(); back-- > 0;) {
        Axis axis{extent_at(shape, back), {}};
        for (const Strided *each : arrays) axis.strides.push_back(stride_at(*each, back));
        if (axis.extent != 1) add_axis(std::move(axis));
    }
    rows_left = count == 0 ? 0 : Py_ssize_t(count) / length();
}

void Rows::add_axis(Axis axis) {
    Axis &outer = axes.back();
    bool follows = true;
    for (std::size_t at = 0; at < starts.size(); ++at)
        follows = follows && outer.strides[at] == axis.strides[at] * axis.extent;
    if (follows) outer = {outer.extent * axis.extent, std::move(axis.strides)};
    else axes.push_back(std::move(axis));
}

void Rows::advance() {
    if (--rows_left == 0) return;
    for (auto axis = std::next(axes.rbegin());; ++axis) {
        const bool is_last = axis->position + 1 == axis->extent;
        const Py_ssize_t step = is_last ? -axis->position : 1;
        axis->position += step;
        for (std::size_t at = 0; at < starts.size(); ++at) starts[at] += step * axis->strides[at];
        if (!is_last) return;
    }
}

BINDLINE_END()
