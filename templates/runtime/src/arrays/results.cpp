// Allocates new arrays, and hands memory to numpy.
#include "bindline/arrays/results.hpp"
#include "bindline/dispatch/ndarrays.hpp"

#include <algorithm>

BINDLINE_BEGIN(arrays)

Object array_on(const void *start, std::size_t bytes, Handle owner, const char *dtype, const Extents &shape,
                Order order) {
    const List sizes;
    for (const Py_ssize_t each : shape) sizes.append(to_object(each));
    return array_code("array_on")(std::uintptr_t(start), bytes, owner, dtype, sizes, order == Order::c ? "C" : "F");
}

Block::Block(Extents own_shape, Order own_order, Element own_element, bool is_zeroed)
    : shape(std::move(own_shape)), order(own_order), element(own_element) {
    // Even an empty one has an address.
    const std::size_t bytes = std::max<std::size_t>(bytes_of_array(shape, element.size), 1);
    memory.reset(is_zeroed ? std::calloc(bytes, 1) : std::malloc(bytes));
    if (!memory) throw std::bad_alloc();
}

Object Block::give_to_numpy() {
    const Object owner = capsule_of(memory.get(), std::free);
    const std::string dtype = std::string("'").append(element.dtype()).append("'");
    return array_on(memory.release(), bytes_of_array(shape, element.size), owner, dtype.c_str(), shape, order);
}

BINDLINE_END()
