// The checks of an argument against its count. One that the argument cannot cover would make C++ run off its end.
#pragma once

#include "bindline/core/errors.hpp"

#include <initializer_list>
#include <limits>
#include <vector>

BINDLINE_BEGIN(values)

// The value of a count of any type. A negative one asks for nothing.
struct Needed {
    unsigned long long count = 0;

    template <class Count, class = decltype(static_cast<unsigned long long>(std::declval<Count>()))>
    Needed(Count own) : count(own < Count() + 1 ? 0 : static_cast<unsigned long long>(own)) {}
    // A count behind a pointer.
    template <class Cell, class = decltype(std::declval<const Cell &>().data())>
    Needed(const Cell &cell) : Needed(cell.data() ? Needed(*cell.data()) : Needed(0)) {}

    // Many libraries take this for "as far as the zero".
    bool is_largest() const { return count == std::numeric_limits<unsigned long long>::max(); }
};

// One that is too large for its type is still too large for any memory.
Needed product(std::initializer_list<Needed> factors);

enum class Nulls { refused, allowed };
inline constexpr Nulls or_none = Nulls::allowed;

void require_length(std::size_t held, Needed wanted, const char *name);

template <class T> void require(const std::vector<T> &list, Needed wanted, const char *name, Nulls = {}) {
    require_length(list.size(), wanted, name);
}
// A list has no bytes to count, so a size can only mean its elements.
template <class T> void require_bytes(const std::vector<T> &list, Needed wanted, const char *name, Nulls = {}) {
    require_length(list.size(), wanted, name);
}

// For a pointer that the header forbids to be null.
template <class T> void require_address(T *address, const char *name) {
    if (!address) raise_error(PyExc_TypeError, "%s cannot be None", name);
}

BINDLINE_END()
