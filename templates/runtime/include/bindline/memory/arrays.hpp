// Parameters that point to structs or to pointers, from a list.
#pragma once

#include "bindline/memory/addresses.hpp"

BINDLINE_BEGIN(memory)

// A pointer parameter that also takes a list. The list is copied, and ends in one more element of zeros.
template <class T> struct Array : Bytes {
    T *data() const { return static_cast<T *>(start); }
};

template <class T> void require(const Array<T> &array, Needed wanted, const char *name, Nulls nulls = {}) {
    require_items(array, sizeof(T), wanted, name, nulls);
}

// A list has no bytes to count, so a size can only mean its elements.
template <class T> void require_bytes(const Array<T> &array, Needed wanted, const char *name, Nulls nulls = {}) {
    require(array, wanted, name, nulls);
}

// An element has `pointers` if it is a pointer, and `bound` if it is a struct.
struct ArrayElement {
    std::size_t size;
    std::size_t alignment;
    bool is_const;
    const Items *pointers;
    const Bound *bound;
};

bool load_array(Handle source, bool convert, const ArrayElement &element, HeldBuffer &held, Bytes &array);

BINDLINE_END()

BINDLINE_BEGIN_CASTERS

template <class T> struct type_caster<Array<T>> : ValueCaster<Array<T>> {
    static constexpr auto name = const_name("collections.abc.Sequence");

    bool load(Handle source, bool convert) {
        ArrayElement element{sizeof(T), alignof(T), std::is_const_v<T>, nullptr, nullptr};
        if constexpr (std::is_pointer_v<T>) element.pointers = items_of<std::remove_const_t<T>>();
        else element.bound = bound_type<std::remove_const_t<T>>();
        return load_array(source, convert, element, held, this->value);
    }

private:
    HeldBuffer held;
};

BINDLINE_END_CASTERS
