// Memory that C++ fills, and that a numpy array then takes over.
#pragma once

#include "bindline/arrays/shapes.hpp"

#include <cstdlib>
#include <memory>

BINDLINE_BEGIN(arrays)

// `dtype` is a Python literal. The array keeps `owner`.
Object array_on(const void *start, std::size_t bytes, Handle owner, const char *dtype, const Extents &shape,
                Order order);

// A new array. It is made without the GIL.
struct Block {
    Block(Extents own_shape, Order own_order, Element own_element, bool is_zeroed);

    Object give_to_numpy();

    Extents shape;
    Order order;
    Element element;
    std::unique_ptr<void, void (*)(void *)> memory{nullptr, std::free};
};

template <class T> struct Grid : Block {
    static Grid of_zeros(Extents shape, Order order) { return {{std::move(shape), order, element_of<T>(), true}}; }
    static Grid to_fill(Extents shape) { return {{std::move(shape), Order::c, element_of<T>(), false}}; }

    T *data() const { return static_cast<T *>(memory.get()); }
};

// `ElementSize` is what the dtype says.
template <class Vector, std::size_t ElementSize> struct AsArray {
    static_assert(sizeof(typename Vector::value_type) == ElementSize, "generate the bindings again for this platform");

    Vector vector;
    const char *dtype;
};

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<Grid<T>> {
    static constexpr auto name = const_name("numpy.ndarray");

    static Handle cast(Grid<T> &&source, Policy, Handle) { return source.give_to_numpy().release(); }
};

template <class Vector, std::size_t ElementSize> struct type_caster<AsArray<Vector, ElementSize>> {
    static constexpr auto name = const_name("numpy.ndarray");

    static Handle cast(AsArray<Vector, ElementSize> &&source, Policy, Handle) {
        const Object owner = capsule_owning(new Vector(std::move(source.vector)));
        const Vector &own = in_capsule<Vector>(owner);
        return array_on(own.data(), own.size() * ElementSize, owner, source.dtype, extents(own.size()), Order::c)
            .release();
    }
};

BINDLINE_END_CASTERS
