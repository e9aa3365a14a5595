// Python's views on the library's memory: memoryviews and numpy arrays.
#pragma once

#include "bindline/values/elements.hpp"

BINDLINE_BEGIN(memory)

// A memoryview of the first elements behind a `Pointer`.
Object view_of(Object owner, std::size_t count);

// An array on the memory of `owner`, made safe for an owner that is only lent or is a container's element.
Object guarded_array(Object array, Handle owner);

// A numpy array on memory that `owner` keeps alive. `strides` may be `None`. It needs numpy only when it is called.
Object numpy_view(const void *data, Element element, const Tuple &shape, Handle strides, bool read_only, Handle owner);

BINDLINE_END()
