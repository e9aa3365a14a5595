// Compares the fingerprints of a sequence before and after.
#include "bindline/containers/moves.hpp"

#include <algorithm>

BINDLINE_BEGIN(containers)

namespace {

constexpr std::size_t longest_noted = 256;

std::vector<Fingerprint> fingerprints_of(const ValueType &type, void *sequence) {
    std::vector<Fingerprint> all;
    for (const Item each : type.items(sequence)) all.push_back(each.type->fingerprint(each.address));
    return all;
}

} // namespace

Before note_sequence(const ValueType &type, void *sequence) {
    const std::size_t size = type.size(sequence);
    return {size, size <= longest_noted ? fingerprints_of(type, sequence) : std::vector<Fingerprint>()};
}

void MoveFinder::read_sequence() {
    ++searches;
    if (searches == 1) now = fingerprints_of(type, sequence);
    // One search is quicker without an index.
    if (searches != 2) return;
    for (std::size_t at = 0; at < now.size(); ++at) places.emplace(now[at], at);
}

// Two are enough to tell that a value is not the only one.
std::vector<std::size_t> MoveFinder::new_places_of(Fingerprint value, const Before &before) const {
    std::vector<std::size_t> found;
    auto consider = [&](std::size_t at) {
        const bool was_there = at < before.fingerprints.size() && before.fingerprints[at] == value;
        if (now[at] == value && !was_there) found.push_back(at);
    };
    for (std::size_t at = 0; searches == 1 && at < now.size() && found.size() < 2; ++at) consider(at);
    for (auto [each, end] = places.equal_range(value); each != end && found.size() < 2; ++each) consider(each->second);
    return found;
}

bool MoveFinder::has_come_from_elsewhere(std::size_t position, const Before &before) const {
    for (std::size_t at = 0; at < before.fingerprints.size(); ++at) {
        const bool has_left = at >= now.size() || now[at] != before.fingerprints[at];
        if (has_left && before.fingerprints[at] == now[position]) return true;
    }
    return false;
}

bool MoveFinder::has_lost_values(const Before &before) const {
    if (before.fingerprints.empty()) return false;
    std::vector<Fingerprint> earlier = before.fingerprints;
    std::vector<Fingerprint> later = now;
    std::sort(earlier.begin(), earlier.end());
    std::sort(later.begin(), later.end());
    return !std::includes(later.begin(), later.end(), earlier.begin(), earlier.end());
}

Whereabouts MoveFinder::find(std::size_t position, Fingerprint value, const Before &before) {
    using Kind = Whereabouts::Kind;
    const std::size_t size = type.size(sequence);
    if (size == 0) return {Kind::removed};
    const Item there = type.at(sequence, std::min(position, size - 1));
    if (position < size && there.type->fingerprint(there.address) == value) return {Kind::unchanged, position};
    read_sequence();
    const std::vector<std::size_t> found = new_places_of(value, before);
    // An address is its object, and nothing is changed in place in a sequence that has shrunk.
    if (size < before.size || there.type->traits.form == Form::box)
        return found.empty() ? Whereabouts{Kind::removed} : Whereabouts{Kind::unchanged, found.front()};
    // A value that many elements have, such as zero, tells nothing of one of them.
    const bool is_common = found.size() > 1 && before.fingerprints.empty();
    if (found.empty() || is_common)
        return {has_come_from_elsewhere(position, before) ? Kind::unclear : Kind::changed, position};
    return {has_lost_values(before) ? Kind::unclear : Kind::unchanged, found.front()};
}

BINDLINE_END()
