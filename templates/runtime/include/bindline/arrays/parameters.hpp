// Arrays of several dimensions as arguments.
#pragma once

#include "bindline/arrays/shapes.hpp"
#include "bindline/values/lengths.hpp"

#include <optional>

BINDLINE_BEGIN(arrays)

// The memory of an argument, which its caster holds. The strides are in bytes.
struct Strided {
    char *start = nullptr;
    Extents shape;
    Extents strides;
    bool is_none = false;
};

// With no `order`, any strides will do. What is only read is converted if need be.
bool load_array(Handle source, bool convert, Element element, std::optional<Order> order, bool is_written,
                HeldBuffer &held, Strided &array);

// A pointer parameter whose shape a rule gives.
template <class T, Order> struct Shaped : Strided {
    T *data() const { return reinterpret_cast<T *>(start); }
};

void require_shape(const Strided &array, const Extents &wanted, const char *name, Nulls nulls = {});

// It is 0 for an axis that the array lacks, which `require_shape` reports.
template <class Count> Count extent_of(const Strided &array, std::size_t axis) {
    const Py_ssize_t extent = axis < array.shape.size() ? array.shape[axis] : 0;
    if (Py_ssize_t(Count(extent)) != extent) raise_error(PyExc_ValueError, "the array is too long for this function");
    return Count(extent);
}

template <class T, Order Own> struct ShapedCaster : ValueCaster<Shaped<T, Own>> {
    static constexpr auto name = const_name("numpy.ndarray");
    static constexpr ArrayNeeds own_needs{element_of<T>().kind, sizeof(T), std::is_const_v<T>, !std::is_const_v<T>,
                                          Own == Order::fortran};
    static constexpr const ArrayNeeds *needs = &own_needs;

    bool load(Handle source, bool convert) {
        this->value.is_none = source.is_none();
        if (source.is_none()) return convert;
        return load_array(source, convert, element_of<T>(), Own, !std::is_const_v<T>, held, this->value);
    }

private:
    HeldBuffer held;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T, Order Own> struct type_caster<Shaped<T, Own>> : ShapedCaster<T, Own> {};

BINDLINE_END_CASTERS
