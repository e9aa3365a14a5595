// The extents of arrays.
#pragma once

#include "bindline/values/elements.hpp"

#include <vector>

BINDLINE_BEGIN(arrays)

using Extents = std::vector<Py_ssize_t>;

// With `c` the last index changes fastest, and with `fortran` the first.
enum class Order { c, fortran };

template <class Given> void add_extents(Extents &all, const Given &given) {
    if constexpr (std::is_arithmetic_v<Given> || std::is_enum_v<Given>) all.push_back(Py_ssize_t(given));
    else
        for (const auto &each : given) all.push_back(Py_ssize_t(each));
}

// Each argument is one number, or a range of them.
template <class... Given> Extents extents(const Given &...given) {
    Extents all;
    (add_extents(all, given), ...);
    return all;
}

// As Python prints a tuple.
std::string shape_text(const Extents &shape);
// Throws for a negative extent, and for more bytes than there can be.
std::size_t bytes_of_array(const Extents &shape, std::size_t element_size);
// In bytes, of elements that lie side by side.
Extents dense_strides(const Extents &shape, std::size_t element_size, Order order);

BINDLINE_END()
