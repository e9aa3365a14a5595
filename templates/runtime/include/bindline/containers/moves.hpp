// Where an element of a sequence is after C++ may have changed that, as far as the values tell.
#pragma once

#include "bindline/containers/value-types.hpp"

#include <unordered_map>

BINDLINE_BEGIN(containers)

// A sequence as it was when C++ was entered.
struct Before {
    std::size_t size = 0;
    // Empty for a long one, where taking them would cost each call too much.
    std::vector<Fingerprint> fingerprints;
};

Before note_sequence(const ValueType &type, void *sequence);

struct Whereabouts {
    // `unchanged`: it is at `position`, with the value that it had. `changed`: nothing has moved, and the value there
    // is another. `unclear`: C++ has both moved and changed values.
    enum class Kind { unchanged, changed, removed, unclear } kind;
    std::size_t position = 0;
};

// Finds elements in one sequence, which must not change meanwhile.
class MoveFinder {
public:
    MoveFinder(const ValueType &own, void *container) : type(own), sequence(container) {}

    Whereabouts find(std::size_t position, Fingerprint value, const Before &before);

private:
    void read_sequence();
    std::vector<std::size_t> new_places_of(Fingerprint value, const Before &before) const;
    bool has_come_from_elsewhere(std::size_t position, const Before &before) const;
    bool has_lost_values(const Before &before) const;

    const ValueType &type;
    void *sequence;
    std::vector<Fingerprint> now;
    std::unordered_multimap<Fingerprint, std::size_t> places;
    std::size_t searches = 0;
};

BINDLINE_END()
