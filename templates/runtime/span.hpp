// `std::span` of numbers takes any contiguous buffer of that type, and is returned as a list.
#pragma once

#include "support.hpp"

#include <span>

namespace bindline BINDLINE_HIDDEN {
template <class Span> Span span_of(const Buffer<typename Span::element_type> &buffer) {
    const auto count = buffer.template count<std::size_t>();
    if (Span::extent != std::dynamic_extent && count != Span::extent) throw value_error("expected " + std::to_string(Span::extent) + " elements");
    return Span(buffer.data(), count);
}

template <class Span> auto vector_of(Span span) { return std::vector<typename Span::value_type>(span.begin(), span.end()); }
}  // namespace bindline
