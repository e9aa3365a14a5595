// OpenCV's arrays as numpy arrays, and its small structs as tuples.
#pragma once

#include "bindline/lifetime/ties.hpp"
#include "bindline/memory/views.hpp"
#include "bindline/core/threads.hpp"

#include <array>
#include <opencv2/core.hpp>

namespace bindline BINDLINE_HIDDEN {
namespace opencv {

// In the order of OpenCV's depth codes.
constexpr std::pair<const char *, Element> depths[] = {
    {"CV_8U", {'u', 1}},  {"CV_8S", {'i', 1}},  {"CV_16U", {'u', 2}}, {"CV_16S", {'i', 2}},
    {"CV_32S", {'i', 4}}, {"CV_32F", {'f', 4}}, {"CV_64F", {'f', 8}},
};
inline constexpr int depth_count = int(std::size(depths));

inline Object dtype_table() {
    Object table = dict_of();
    for (const auto &[name, element] : depths) table.set_item(text_of(name), text_of(element.dtype()));
    return table;
}

// Lets a Mat's reference count keep a Python buffer alive.
struct BufferAllocator : cv::MatAllocator {
    cv::UMatData *allocate(int dims, const int *sizes, int type, void *data, std::size_t *step, cv::AccessFlag flags,
                           cv::UMatUsageFlags usage) const override {
        return cv::Mat::getDefaultAllocator()->allocate(dims, sizes, type, data, step, flags, usage);
    }
    bool allocate(cv::UMatData *data, cv::AccessFlag, cv::UMatUsageFlags) const override { return data != nullptr; }
    void deallocate(cv::UMatData *data) const override {
        if (const Gil gil; gil) delete static_cast<HeldBuffer *>(data->userdata);
        delete data;
    }
};

inline Object to_array(const cv::Mat &given, bool read_only) {
    if (given.depth() >= depth_count) raise_error(PyExc_ValueError, "a cv::Mat of this depth has no numpy form here");
    // Memory that no reference count covers could go at any time.
    const cv::Mat mat = given.u ? given : given.clone();
    const List shape;
    const List strides;
    for (int axis = 0; axis < std::max(mat.dims, 2); ++axis) {
        shape.append(integer_of(axis < mat.dims ? mat.size[axis] : 0));
        strides.append(integer_of(axis < mat.dims ? mat.step[axis] : 0));
    }
    if (mat.channels() > 1) {
        shape.append(integer_of(mat.channels()));
        strides.append(integer_of(mat.elemSize1()));
    }
    const Object owner = capsule_owning(new cv::Mat(mat));
    return numpy_view(mat.data, depths[mat.depth()].second, Tuple(Handle(shape)), Tuple(Handle(strides)), read_only,
                      owner);
}

// An array that has a Mat's dtype and rank, and may still have strides that a Mat cannot describe.
class Array {
public:
    bool load(Handle given) {
        if (PyBytes_Check(given.ptr()) || !buffer.acquire(given, PyBUF_STRIDES)) return false;
        const Py_buffer &view = buffer.view;
        int depth = 0;
        while (depth < depth_count && depths[depth].second != element_of(view)) ++depth;
        if (depth == depth_count || view.ndim < 1 || view.ndim > 3) return false;
        if (extent(2) < 1 || extent(2) > CV_CN_MAX) return false;
        source = given;
        type = CV_MAKETYPE(depth, int(extent(2)));
        return extent(0) <= INT_MAX && extent(1) <= INT_MAX;
    }

    // A copy would hide from Python what C++ writes, so only a reader gets one.
    cv::Mat mat(bool written) const {
        const Gil gil;
        if (buffer.view.len == 0) return cv::Mat(int(extent(0)), int(extent(1)), type);
        if (describable() && !buffer.view.readonly) return shared();
        if (written && buffer.view.readonly)
            raise_error(PyExc_ValueError, "C++ may write to this array, but it is read-only; pass np.array(...) of it");
        if (written)
            raise_error(PyExc_ValueError,
                        "C++ may write to this array, but cv::Mat cannot describe its strides; pass "
                        "np.ascontiguousarray(...) of it");
        cv::Mat copy(int(extent(0)), int(extent(1)), type);
        if (PyBuffer_ToContiguous(copy.data, const_cast<Py_buffer *>(&buffer.view), buffer.view.len, 'C') != 0)
            throw_python_error();
        return copy;
    }

    int type = 0;

private:
    Py_ssize_t extent(int axis) const { return axis < buffer.view.ndim ? buffer.view.shape[axis] : 1; }
    Py_ssize_t row_size() const { return extent(1) * extent(2) * buffer.view.itemsize; }
    Py_ssize_t row_step() const { return extent(0) > 1 ? buffer.view.strides[0] : row_size(); }

    bool describable() const {
        const Py_buffer &view = buffer.view;
        const bool has_dense_channels = extent(2) == 1 || view.strides[2] == view.itemsize;
        const bool has_dense_columns = extent(1) == 1 || view.strides[1] == extent(2) * view.itemsize;
        return has_dense_channels && has_dense_columns && row_step() >= row_size() && row_step() % view.itemsize == 0;
    }

    cv::Mat shared() const {
        static const auto *const allocator = new BufferAllocator;
        auto held = std::make_unique<HeldBuffer>();
        if (!held->acquire(source, PyBUF_STRIDES)) raise_error(PyExc_BufferError, "the array can no longer be read");
        cv::Mat mat(int(extent(0)), int(extent(1)), type, held->view.buf, std::size_t(row_step()));
        mat.u = new cv::UMatData(allocator);
        mat.u->data = mat.data;
        mat.u->origdata = mat.data;
        mat.u->size = std::size_t(mat.dataend - mat.datastart);
        mat.u->userdata = held.release();
        mat.u->refcount = 1;
        return mat;
    }

    Handle source;
    HeldBuffer buffer;
};

// `Type` is the element type that the Mat must have, or -1.
template <class Mat, int Type> struct MatCaster : OfferedCaster {
    static constexpr auto name = const_name("numpy.ndarray");
    Array array;
    Mat value;

    bool load(Handle source, bool) { return array.load(source) && (Type < 0 || array.type == Type); }
    static Handle cast(const Mat &source, Policy, Handle) { return to_array(source, true).release(); }
    static Handle cast(Mat &source, Policy, Handle) { return to_array(source, false).release(); }
    static Handle cast(Mat &&source, Policy, Handle) { return to_array(source, false).release(); }

    // A container takes its elements as rvalues, and counts as a reader.
    template <class U> using cast_op_type = std::conditional_t<std::is_same_v<U, Mat &>, Mat &, const Mat &>;
    operator Mat &() { return value = Mat(array.mat(true)); }
    operator const Mat &() { return value = Mat(array.mat(false)); }
};

// What C++ fills. It allocates for `None`, and for an array of another shape.
template <class Value> struct Output {
    Value value;

    Value &get() { return value; }
};

template <class T, int Rows, int Columns> Tuple shape_of(const cv::Matx<T, Rows, Columns> &) {
    return tuple_of(Rows, Columns);
}
template <class T, int Length> Tuple shape_of(const cv::Vec<T, Length> &) { return tuple_of(Length); }

template <class Matx> Object matx_view(Matx &value, Handle owner) {
    return numpy_view(value.val, element_of<typename Matx::value_type>(), shape_of(value), none(),
                      std::is_const_v<Matx> || is_read_only(owner), owner);
}

template <class Matx> struct MatxCaster : ValueCaster<Matx>, OfferedCaster {
    using T = typename Matx::value_type;
    using ValueCaster<Matx>::value;
    static constexpr auto name = const_name("numpy.ndarray");

    bool load(Handle source, bool convert) {
        HeldBuffer held;
        Object converted;
        // A list is converted. An array of another dtype is not, so that the next overload can have it.
        if (convert && (PyList_Check(source.ptr()) || PyTuple_Check(source.ptr()))) {
            try {
                converted = module_named("numpy").attr("array")(source, element_of<T>().dtype());
                source = converted;
            } catch (const PythonError &) {
                return false;
            }
        }
        if (!held.acquire(source, PyBUF_STRIDES) || element_of(held.view) != element_of<T>()) return false;
        const Py_buffer &view = held.view;
        const bool is_vector = Matx::rows == 1 || Matx::cols == 1;
        const bool has_its_shape = view.ndim == 2 ? view.shape[0] == Matx::rows : view.ndim == 1 && is_vector;
        if (!has_its_shape || view.len != Py_ssize_t(sizeof value.val)) return false;
        return PyBuffer_ToContiguous(value.val, &held.view, view.len, 'C') == 0;
    }
    static Handle cast(const Matx &source, Policy, Handle) {
        return matx_view(source, none()).attr("copy")().release();
    }
};

template <class T> auto parts(cv::Point_<T> &point) { return std::array{&point.x, &point.y}; }
template <class T> auto parts(cv::Point3_<T> &point) { return std::array{&point.x, &point.y, &point.z}; }
template <class T> auto parts(cv::Size_<T> &size) { return std::array{&size.width, &size.height}; }
template <class T> auto parts(cv::Rect_<T> &rect) { return std::array{&rect.x, &rect.y, &rect.width, &rect.height}; }
template <class T> auto parts(cv::Scalar_<T> &scalar) {
    return std::array{&scalar[0], &scalar[1], &scalar[2], &scalar[3]};
}

template <class Struct, bool MayBeShort = false> struct StructCaster : ValueCaster<Struct>, OfferedCaster {
    using ValueCaster<Struct>::value;
    static constexpr auto name = const_name("tuple");

    bool load(Handle source, bool convert) {
        if (!PyTuple_Check(source.ptr()) && !PyList_Check(source.ptr())) return false;
        const Tuple given(source);
        const auto targets = parts(value);
        if (given.size() > targets.size() || (given.size() < targets.size() && !MayBeShort)) return false;
        for (std::size_t index = 0; index < given.size(); ++index) {
            Caster<typename Struct::value_type> part;
            if (!part.load(given[index], convert)) return false;
            *targets[index] = part;
        }
        return true;
    }
    static Handle cast(Struct source, Policy, Handle) {
        return std::apply([](auto *...part) { return tuple_of(*part...); }, parts(source)).release();
    }
};

} // namespace opencv
} // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<cv::Mat> : opencv::MatCaster<cv::Mat, -1> {};
template <class Value> struct type_caster<opencv::Output<Value>> {
    static constexpr auto name = Caster<Value>::name + const_name(" | None");
    template <class> using cast_op_type = opencv::Output<Value>;
    Caster<Value> inner;
    bool is_given = false;

    bool load(Handle source, bool convert) {
        is_given = !source.is_none();
        return !is_given || inner.load(source, convert);
    }
    operator opencv::Output<Value>() { return {is_given ? static_cast<Value &>(inner) : Value()}; }
};
template <class T> struct type_caster<cv::Mat_<T>> : opencv::MatCaster<cv::Mat_<T>, cv::traits::Type<T>::value> {};
template <class T, int M, int N> struct type_caster<cv::Matx<T, M, N>> : opencv::MatxCaster<cv::Matx<T, M, N>> {};
template <class T, int N> struct type_caster<cv::Vec<T, N>> : opencv::MatxCaster<cv::Vec<T, N>> {};
template <class T> struct type_caster<cv::Point_<T>> : opencv::StructCaster<cv::Point_<T>> {};
template <class T> struct type_caster<cv::Point3_<T>> : opencv::StructCaster<cv::Point3_<T>> {};
template <class T> struct type_caster<cv::Size_<T>> : opencv::StructCaster<cv::Size_<T>> {};
template <class T> struct type_caster<cv::Rect_<T>> : opencv::StructCaster<cv::Rect_<T>> {};
template <class T> struct type_caster<cv::Scalar_<T>> : opencv::StructCaster<cv::Scalar_<T>, true> {};
BINDLINE_END_CASTERS
