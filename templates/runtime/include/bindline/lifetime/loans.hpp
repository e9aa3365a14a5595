// What C++ lends to a callback. If Python holds on to it, it becomes a copy, or raises when it is used.
#pragma once

#include "bindline/core/object.hpp"

#include <vector>

BINDLINE_BEGIN(lifetime)

// The lent wrapper that `object` points into, or null.
Handle loan_behind(Handle object);

// An array cannot be taken back from Python, so one on lent memory is on this copy, a `bytes` or a `bytearray`. It is
// kept in step until the loan ends.
Object shadow(Handle loan, const void *data, std::size_t size, bool read_only);

// The arguments of one callback, which are lent while this lives.
class Loans {
public:
    explicit Loans(const Tuple &arguments);
    Loans(const Loans &) = delete;
    ~Loans();

private:
    std::vector<Object> lent;
};

BINDLINE_END()
