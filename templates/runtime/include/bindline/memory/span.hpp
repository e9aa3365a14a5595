// `std::span` of numbers takes any contiguous buffer of that type, and is returned as a list.
#pragma once

#include "bindline/memory/buffers.hpp"

#if __cplusplus >= 202002L
#include <span>

BINDLINE_BEGIN(memory)

template <class Span> Span span_of(const Buffer<typename Span::element_type> &buffer) {
    const auto count = buffer.template count<std::size_t>();
    if (Span::extent != std::dynamic_extent && count != Span::extent)
        raise_error(PyExc_ValueError, "expected %zu elements", Span::extent);
    return Span(buffer.data(), count);
}

template <class Span> auto vector_of(Span span) {
    return std::vector<typename Span::value_type>(span.begin(), span.end());
}

BINDLINE_END()
#endif
