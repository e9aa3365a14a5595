// A hash table from addresses to pointers, for what every call looks up.
#pragma once

#include "python.hpp"

namespace bindline BINDLINE_HIDDEN {

// Open addressing. A key may have several values.
template <class T> class AddressMap {
public:
    // The first value of the key that is `wanted`, or null.
    template <class Wanted> T *find(const void *key, Wanted &&wanted) const {
        for (std::size_t at = home(key); slots[at].key; at = (at + 1) & mask) {
            if (slots[at].key == key && wanted(slots[at].value)) return slots[at].value;
        }
        return nullptr;
    }
    T *find(const void *key) const {
        return find(key, [](T *) { return true; });
    }

    void insert(const void *key, T *value) {
        if (2 * ++count > mask) grow();
        place({key, value});
    }

    void erase(const void *key, T *value) {
        std::size_t gap = home(key);
        for (; slots[gap].key != key || slots[gap].value != value; gap = (gap + 1) & mask) {
            if (!slots[gap].key) return;
        }
        // What was pushed past the gap moves up.
        for (std::size_t at = (gap + 1) & mask; slots[at].key; at = (at + 1) & mask) {
            if (((at - home(slots[at].key)) & mask) >= ((at - gap) & mask)) slots[gap] = slots[at], gap = at;
        }
        slots[gap] = {};
        --count;
    }

private:
    struct Slot {
        const void *key = nullptr;
        T *value = nullptr;
    };

    std::size_t home(const void *key) const { return std::size_t(std::uint64_t(std::uintptr_t(key)) * 0x9e3779b97f4a7c15u >> 32) & mask; }

    void place(Slot slot) {
        std::size_t at = home(slot.key);
        while (slots[at].key) at = (at + 1) & mask;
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
    std::size_t mask = 255, count = 0;
};
}  // namespace bindline
