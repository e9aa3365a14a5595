// The buffer protocol and DLPack, for a class that holds numbers.
#pragma once

#include "bindline/arrays/shapes.hpp"
#include "bindline/dispatch/extras.hpp"

BINDLINE_BEGIN(classes)

// Where an object has its numbers.
struct HeldNumbers {
    const void *start;
    Element element;
    bool is_const;
    Extents shape;
    // In elements. It is empty if they lie side by side.
    Extents strides;
    Order order;
    // How many there are, if a container holds them.
    std::size_t count = ~std::size_t(0);
};

// `data` is a pointer, or a container that is no temporary.
template <class Data> HeldNumbers memory_of(Data &&data, Extents shape, Extents strides, Order order) {
    if constexpr (std::is_pointer_v<bare<Data>>) {
        using T = std::remove_pointer_t<bare<Data>>;
        return {data, element_of<T>(), std::is_const_v<T>, std::move(shape), std::move(strides), order};
    } else {
        static_assert(std::is_lvalue_reference_v<Data>, "a buffer cannot show a container that is returned by value");
        HeldNumbers numbers = memory_of(std::data(data), std::move(shape), std::move(strides), order);
        numbers.count = std::size(data);
        return numbers;
    }
}

// The class must have been defined with the option `exporting`.
void define_buffer(Handle cls, HeldNumbers (*numbers_of)(void *object), bool is_read_only);

// The attribute of a method that raises while the buffer of its object is in use.
Extra moves_buffer();

BINDLINE_END()
