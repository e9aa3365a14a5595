// A hash table from addresses to pointers, for what every call looks up.
#pragma once

#include "bindline/platform/parts.hpp"

#include <utility>
#include <vector>

BINDLINE_BEGIN(core)

// Open addressing. A key may have several values.
template <class T> class AddressMap {
public:
    // The first value of the key that is `wanted`, or null.
    template <class Wanted> T *find(const void *key, Wanted &&wanted) const {
        for (std::size_t at = home(key); slots[at].key; at = after(at)) {
            if (slots[at].key == key && wanted(slots[at].value)) return slots[at].value;
        }
        return nullptr;
    }
    T *find(const void *key) const {
        return find(key, [](T *) { return true; });
    }

    T &find_or_add(const void *key) {
        if (!find(key)) insert(key, new T());
        return *find(key);
    }

    void insert(const void *key, T *value) {
        ++count;
        if (2 * count > mask) grow();
        place({key, value});
    }

    void erase(const void *key, T *value) {
        std::size_t gap = home(key);
        for (; slots[gap].key != key || slots[gap].value != value; gap = after(gap)) {
            if (!slots[gap].key) return;
        }
        for (std::size_t at = after(gap); slots[at].key; at = after(at)) {
            const bool was_pushed_past_gap = distance(home(slots[at].key), at) >= distance(gap, at);
            if (!was_pushed_past_gap) continue;
            slots[gap] = slots[at];
            gap = at;
        }
        slots[gap] = {};
        --count;
    }

private:
    struct Slot {
        const void *key = nullptr;
        T *value = nullptr;
    };

    // Fibonacci hashing.
    std::size_t home(const void *key) const {
        return std::size_t(std::uint64_t(std::uintptr_t(key)) * 0x9e3779b97f4a7c15U >> 32) & mask;
    }
    std::size_t after(std::size_t at) const { return (at + 1) & mask; }
    std::size_t distance(std::size_t from, std::size_t to) const { return (to - from) & mask; }

    void place(Slot slot) {
        std::size_t at = home(slot.key);
        while (slots[at].key) at = after(at);
        slots[at] = slot;
    }

    BINDLINE_NOINLINE void grow() {
        const std::vector<Slot> old = std::exchange(slots, std::vector<Slot>(2 * slots.size()));
        mask = slots.size() - 1;
        for (const Slot &slot : old) {
            if (slot.key) place(slot);
        }
    }

    std::vector<Slot> slots = std::vector<Slot>(256);
    std::size_t mask = 255;
    std::size_t count = 0;
};

BINDLINE_END()
